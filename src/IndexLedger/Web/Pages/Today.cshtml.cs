using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Checks;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Insights;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Storage;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages;

internal sealed class TodayPage : ConsolePage<Outlook>
{
    /// <summary>Of the last week with prices. Null for a reader.</summary>
    public Report? Findings { get; private set; }

    public LocalDate? LastDay =>
        Shown.Indices.Where(standing => standing.State.HasStarted()).Max(standing => (LocalDate?)standing.State.Date);

    public int Waiting =>
        Shown.Holds.Count
        + Shown.OpenCases.Count
        + Shown.Overdue.Count
        + Shown.Indices.Sum(standing => standing.Breaches.Count());

    public Report Reviews =>
        Report.Of(
            "Coming reviews",
            Shown.Reviews,
            ("date", Show.Text, review => review.Dates.Implementation),
            ("index", Show.Text, review => review.Index),
            ("reference_date", Show.Text, review => review.Dates.Reference),
            ("status", Show.Text, review => review.HasProForma ? "pro forma" : "scheduled")
        );

    public Report Actions =>
        Report.Of(
            "Coming actions",
            Shown.Actions,
            ("ex_date", Show.Text, coming => coming.Action.Date),
            ("id", Show.Text, coming => coming.Action.Id),
            ("action", Show.Text, coming => $"{coming.Action.TypeInWords()}, {coming.Action.Statement()}"),
            ("held_by", Show.Text, coming => Words.Some(coming.Indices, 3))
        );

    public Task<IActionResult> OnPostReleaseAsync() =>
        ActAsync(async () =>
        {
            var (index, date) = (Typed("index") ?? "", Dates.Parse(Typed("date") ?? ""));
            await Call.SendAsync<Recorded<DayReleased>>(new ReleaseDay(Actor, index, date, Typed("reason") ?? ""));
            return Finish("/", $"Released {index} on {date:R}. The next run publishes it.");
        });

    public Task<IActionResult> OnPostCalculateAsync() =>
        ActAsync(async () =>
            LocalRedirect($"/jobs/{(await Call.SendAsync<Job>(new StartJob(Actor, JobKind.Calculate))).Id}")
        );

    protected override async Task<Outlook> ReadAsync()
    {
        if (Actor.IsStaff && (On ?? await Markets.LastPricedAsync(Reading.View)) is { } day)
            Findings = await Reading.AskAsync(new FindingsQuery(day.PlusDays(-6), day));
        return await Outlook.OfAsync(Reading, On);
    }
}
