using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Checks;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Insights;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Storage;
using IndexLedger.Web.Parts;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages;

internal sealed class TodayPage : ConsolePage<Outlook>
{
    private const int MaxHoldersNamed = 3;
    private const int DaysOfFindings = 7;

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

    /// <summary>How many things need a person.</summary>
    public int WaitingCount
    {
        get
        {
            int breaches = Data.Indices.Sum(standing => standing.Breaches.Count());
            return Data.Holds.Count + Data.OpenCases.Count + Data.Overdue.Count + breaches;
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

    /// <summary>What was typed into this hold's form, where that was refused.</summary>
    public string? TypedReasonFor(Hold hold) => FormValue("index") == hold.Index ? FormValue("reason") : null;

    public Task<IActionResult> OnPostReleaseAsync() => HandleFormAsync(ReleaseDayAsync);

    public Task<IActionResult> OnPostCalculateAsync() => HandleFormAsync(StartCalculationAsync);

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

    private async Task<IActionResult?> ReleaseDayAsync()
    {
        string index = FormValue("index") ?? "";
        var date = Dates.Parse(FormValue("date") ?? "");
        string reason = FormValue("reason") ?? "";
        await Call.SendAsync<Recorded<DayReleased>>(new ReleaseDay(Actor, index, date, reason));
        return RedirectWithSuccess("/", $"Released {index} on {date:R}. The next run publishes it.");
    }

    private async Task<IActionResult?> StartCalculationAsync()
    {
        var job = await Call.SendAsync<Job>(new StartJob(Actor, JobKind.Calculate));
        return LocalRedirect($"/jobs/{job.Id}");
    }
}
