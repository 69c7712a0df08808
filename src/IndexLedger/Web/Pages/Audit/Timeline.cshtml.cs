using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Storage;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages.Audit;

[Authorize(Access.Staff)]
internal sealed class TimelinePage : ConsolePage<Report>
{
    private const int EventsAtATime = 100;

    public List<IndexRecord> Indices { get; private set; } = [];

    public string? Older =>
        Shown.Rows.Count == EventsAtATime ? Here(("before", Shown.Rows[0][Shown.ColumnOf("position")])) : null;

    public Task<IActionResult> OnPostAsync() =>
        ActAsync(async () =>
        {
            Checkpoint[] checkpoints = Typed("checkpoint") is { } given ? [Checkpoint.Parse(given, "given here")] : [];
            return LocalRedirect(
                $"/jobs/{(await Call.SendAsync<Job>(new StartJob(Actor, JobKind.Verify, Checkpoints: checkpoints))).Id}"
            );
        });

    protected override async Task<Report> ReadAsync()
    {
        Indices = await IndexRecord.AllAsync(Reading.View);
        var query = new AuditLogQuery(
            Asked("index"),
            Asked("security"),
            Asked("actor"),
            Asked("kind") is not "all" and var kind ? kind : null,
            RequestValues.ParseOptional<Instant?>(Asked("from"), text => KnownAt.StartOf(text)),
            RequestValues.ParseOptional<Instant?>(Asked("to"), text => KnownAt.EndOf(text)),
            Asked("text"),
            EventsAtATime
        )
        {
            OnlyByPeople = Asked("kind") is null,
        };
        return await (
            Reading with
            {
                View = Reading.View.At(RequestValues.ParseWholeNumber(Asked("before")) - 1 ?? long.MaxValue),
            }
        ).AskAsync(query);
    }
}
