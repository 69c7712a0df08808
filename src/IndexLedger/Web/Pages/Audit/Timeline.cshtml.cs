using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Operations;
using IndexLedger.Web.Parts;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages.Audit;

[Authorize(Access.Staff)]
internal sealed class TimelinePage : ConsolePage<Report>
{
    private const int EventsPerPage = 100;
    private const string EveryKind = "all";

    public static IReadOnlyList<(string Value, string Label)> Kinds { get; } =
    [
        ("", "By people"),
        (EveryKind, "Everything"),
        ("correction", "Corrections"),
        ("decision", "Decisions"),
        ("determination", "Determinations"),
        ("fact", "Facts"),
    ];

    public IReadOnlyList<IndexRecord> Indices { get; private set; } = [];

    public TableView EventsTable =>
        new(this, Data, "No event matches. Take a filter away, or choose the kind Everything.") { IsReversed = true };

    /// <summary>Null where the page is not full, and so the last.</summary>
    public string? OlderEventsLink
    {
        get
        {
            if (Data.Rows.Count != EventsPerPage)
                return null;

            object? oldestShown = Data.Rows[0][Data.ColumnOf("position")];
            return LinkToSelf(("before", oldestShown));
        }
    }

    public Task<IActionResult> OnPostAsync() => HandleFormAsync(StartVerificationAsync);

    protected override async Task<Report> ReadAsync()
    {
        Indices = await IndexRecord.AllAsync(Reading.View);
        var query = BuildQuery();

        var reading = Reading;
        if (RequestValues.ParseWholeNumber(QueryValue("before")) is { } before)
            reading = reading with { View = reading.View.At(before - 1) };
        return await reading.AskAsync(query);
    }

    private AuditLogQuery BuildQuery()
    {
        string? kind = QueryValue("kind");
        return new AuditLogQuery(
            Index: QueryValue("index"),
            Security: QueryValue("security"),
            Actor: QueryValue("actor"),
            Kind: kind == EveryKind ? null : kind,
            From: RequestValues.ParsePeriodStart(QueryValue("from")),
            To: RequestValues.ParsePeriodEnd(QueryValue("to")),
            Text: QueryValue("text"),
            Last: EventsPerPage
        )
        {
            OnlyByPeople = kind is null,
        };
    }

    private async Task<IActionResult?> StartVerificationAsync()
    {
        string? json = FormValue("checkpoint");
        Checkpoint[] checkpoints = json is null ? [] : [Checkpoint.Parse(json, name: "given here")];
        var job = await Call.SendAsync<Job>(new StartJob(Actor, JobKind.Verify, Checkpoints: checkpoints));
        return LocalRedirect($"/jobs/{job.Id}");
    }
}
