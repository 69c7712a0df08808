using IndexLedger.Drawing;
using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Checks;
using IndexLedger.Ledger.Doubts;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Insights;
using IndexLedger.Ledger.Intake;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Storage;
using IndexLedger.Web.Parts;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages;

internal sealed class TodayPage : ConsolePage<Outlook>
{
    private const int MaxHoldersNamed = 3;
    private const int DaysOfFindings = 7;
    private const string NextRun = "The next run publishes the day, unless something else holds it.";

    /// <summary>Of the last week with prices. Null for a reader.</summary>
    private Report? findings;

    public string Subtitle
    {
        get
        {
            var started = Data.Indices.Where(standing => standing.State.HasStarted()).ToList();
            if (started.Count == 0)
                return "Nothing is published yet";

            var lastDay = started.Max(standing => standing.State.Date);
            return $"Closes through {Display.LongDate(lastDay)}";
        }
    }

    public IEnumerable<IndexRow> IndexRows =>
        Data.Indices.Select(standing => new IndexRow(standing, IsHeld(standing.Index.Id)));

    public List<HeldCauseView> HeldCauses =>
        field ??= HeldCause.Group(Data.Holds).ConvertAll(cause => new HeldCauseView(this, cause));

    /// <summary>Those that the same corrections raised are together.</summary>
    public List<CaseRecord[]> OpenCases =>
        field ??= [
            .. Data
                .OpenCases.GroupBy(record => string.Join(' ', record.Assessment?.Positions ?? [record.Changed]))
                .Select(cases => cases.ToArray()),
        ];

    /// <summary>How many things need a person.</summary>
    public int WaitingCount
    {
        get
        {
            int breaches = Data.Indices.Sum(standing => standing.Breaches.Count());
            int alerts = Data.Alerts.Count + Data.Inbox.Count + Data.Overdue.Count;
            return HeldCauses.Count + OpenCases.Count + alerts + breaches + Data.Breaks.Count;
        }
    }

    /// <summary>Null where there is none to show.</summary>
    public TableView? FindingsTable =>
        findings is { Rows.Count: > 0 } ? new TableView(this, findings) { IsReversed = true } : null;

    public TableView ReviewsTable
    {
        get
        {
            var reviews = Report.Of(
                "Coming reviews",
                Data.Reviews,
                ("date", Show.Text, review => review.Dates.Implementation),
                ("index", Show.Text, review => review.Index),
                ("reference_date", Show.Text, review => review.Dates.Reference),
                ("status", Show.Text, review => review.HasProForma ? "pro forma" : "scheduled")
            );
            string whenEmpty = Actor.IsStaff ? "None in the next three months." : "None is announced.";
            return new TableView(this, reviews, whenEmpty);
        }
    }

    public TableView ActionsTable
    {
        get
        {
            var actions = Report.Of(
                "Coming actions",
                Data.Actions,
                ("ex_date", Show.Text, coming => coming.Action.Date),
                ("id", Show.Text, coming => coming.Action.Id),
                ("action", Show.Text, coming => $"{coming.Action.TypeInWords()}, {coming.Action.Statement()}"),
                ("held_by", Show.Text, coming => Words.Some(coming.Indices, MaxHoldersNamed))
            );
            return new TableView(this, actions, "None is recorded for a constituent in the next two weeks.");
        }
    }

    public static string TagOf(InboxItem item) =>
        item switch
        {
            { IsRefusal: true } => "Refused",
            { IsSubmission: true } => "Basket",
            _ => "Rows wait",
        };

    public Task<IActionResult> OnPostReleaseAsync() => HandleFormAsync(ReleaseDayAsync);

    public Task<IActionResult> OnPostChooseAsync() => HandleFormAsync(ChooseAsync);

    public Task<IActionResult> OnPostPublishAsync() => HandleFormAsync(StartPublicationAsync);

    protected override async Task<Outlook> ReadAsync()
    {
        if (Actor.IsStaff)
            findings = await ReadFindingsAsync();
        return await Outlook.OfAsync(Reading, On);
    }

    private bool IsHeld(string index) => Data.Holds.Any(hold => hold.Index == index);

    private async Task<Report?> ReadFindingsAsync()
    {
        var lastDay = On ?? await Markets.LastPricedAsync(Reading.View);
        if (lastDay is null)
            return null;

        var firstDay = lastDay.Value.PlusDays(1 - DaysOfFindings);
        return await Reading.AskAsync(new FindingsQuery(firstDay, lastDay));
    }

    /// <summary>One cause, for every index that it held when the page was drawn.</summary>
    private async Task<IActionResult?> ReleaseDayAsync()
    {
        var date = Dates.Parse(FormValue("date") ?? "");
        long seenAt = RequestValues.ParseWholeNumber(FormValue("seenAt")) ?? Reading.View.Position;
        var holds = await Hold.AllAsync(Reading.View.At(seenAt));
        var cause = HeldCause.Group(holds).Find(each => each.Date == date && each.Key == Request.Form["cause"])
            ?? throw new UsageException("That no longer holds any index.");

        foreach (var held in cause.Indices)
        {
            var release = new ReleaseDay(Actor, held.Index, date, FormValue("reason") ?? "")
            {
                SeenAt = seenAt,
                Cause = held.Doubts.Count > 0 ? cause.Key : null,
            };
            await Call.SendAsync<Recorded<DayReleased>>(release);
        }

        string indices = Words.Some([.. cause.Indices.Select(held => held.Index)]);
        return RedirectWithSuccess("/", $"Released {indices} on {date:R}. {NextRun}");
    }

    private async Task<IActionResult?> ChooseAsync()
    {
        var date = Dates.Parse(FormValue("date") ?? "");
        var command = new ChooseValue(
            Actor,
            date,
            FormValue("id") ?? "",
            IsRate: FormValue("rate") is not null,
            FormValue("take") ?? ""
        )
        {
            SeenAt = RequestValues.ParseWholeNumber(FormValue("seenAt")),
        };
        var (choice, _) = await Call.SendAsync<Recorded<string>>(command);
        return RedirectWithSuccess("/", $"{choice} {NextRun}");
    }

    private async Task<IActionResult?> StartPublicationAsync()
    {
        var job = await Call.SendAsync<Job>(new StartJob(Actor, JobKind.Publish));
        return LocalRedirect($"/jobs/{job.Id}");
    }
}
