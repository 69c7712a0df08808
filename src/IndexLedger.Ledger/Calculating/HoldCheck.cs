using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Doubts;
using IndexLedger.Engine.Levels;
using IndexLedger.Ledger.Doubts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Intake;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Calculating;

/// <param name="Run">The days that may be published.</param>
/// <param name="Doubts">Those of these days that nobody has released.</param>
/// <param name="NewHold">A hold to record, if any.</param>
internal sealed record CheckedRun(Run Run, List<Doubt> Doubts, DayHeld? NewHold = null);

/// <summary>Stands between the engine and publication, and stops a run at the first day that must be held.</summary>
/// <param name="holdsDoubts">False holds only a day that has been held before, or that waits for a vote.</param>
internal sealed class HoldCheck(LedgerView view, IndexRecord index, bool holdsDoubts)
{
    private const int MostReasonsShown = 5;

    /// <param name="from">The state from which the run began.</param>
    public async Task<CheckedRun> ApplyAsync(IndexState from, Run run)
    {
        var log = await HoldLog.ReadAsync(view, index.Id);
        var result = run is { Days.Count: > 0, Calculator: { } calculator }
            ? await JudgeDaysAsync(run, calculator, log)
            : new CheckedRun(run, Doubts: []);

        bool hasFailed = result.Run == run && run.Stop is not null && !IsWaiting(run.Stop);
        if (holdsDoubts && hasFailed)
        {
            var nextDay = await NextDayAsync(run.EndState(from).Date);
            result = result with { NewHold = new DayHeld(nextDay, [run.Stop?.Message ?? ""], CanBeReleased: false) };
        }

        bool standsAlready = JsonComparison.AreEquivalent(log.Standing?.Held, result.NewHold);
        return standsAlready ? result with { NewHold = null } : result;
    }

    /// <summary>Waiting for prices or for a parent is no fault.</summary>
    private static bool IsWaiting(RefusalException stop) =>
        stop is NoCloseException { PricesEnd: true } or ParentBehindException;

    private async Task<CheckedRun> JudgeDaysAsync(Run run, Calculator calculator, HoldLog log)
    {
        var judge = await DayJudge.LoadAsync(view, index, calculator, run.Days[0].Date, run.Days[^1].Date);
        var inbox = await InboxItem.OpenAsync(view);
        var retracted = await History.RetractedAfterAsync(view, index.Id, run.Days[0].Before.Date);
        var history = new BackCalculation(view.At(index.CreatedAt.Commit));

        List<Doubt> published = [];
        foreach (var (daysBefore, day) in run.Days.Index())
        {
            async Task<bool> MayBeHeldAsync() =>
                day.Date == log.LastDoubtedDay || (holdsDoubts && !await history.IncludesAsync(day));
            var held = new DayHeld(day.Date, Reasons: [], CanBeReleased: true) { WouldBe = day.Level.Levels };
            Run Until(string stop) =>
                run with
                {
                    Days = [.. run.Days.Take(daysBefore)],
                    Stop = new RefusalException(stop),
                };

            string? bar = retracted.Contains(day.Date) ? await WhyNotPublishedAgainAsync(day) : null;
            if ((bar ?? await judge.VoteAwaitedByAsync(day)) is { } vote)
            {
                var forVote = held with { Reasons = [vote], CanBeReleased = false };
                return new CheckedRun(Until(vote), published, await MayBeHeldAsync() ? forVote : null);
            }

            var ofInbox = InboxDoubts
                .Of(day, calculator, inbox, index.Terms.RulebookOn(day.Date).FollowedBaskets)
                .ToList();
            if (ofInbox.Count > 0 && await history.IncludesAsync(day))
                ofInbox.Clear();

            var doubts = log.Unreleased([.. judge.DoubtsOf(day), .. ofInbox]);
            var holding = doubts.FindAll(judge.MayHold);
            if (holding.Count > 0 && await MayBeHeldAsync())
                return new CheckedRun(Until(Describe(held.For(holding))), published, held.For(holding));
            published.AddRange(doubts);
        }

        return new CheckedRun(run, published);
    }

    /// <summary>Else a closure, entered and withdrawn again, would let one person give a day any level.</summary>
    private async Task<string?> WhyNotPublishedAgainAsync(IndexDay day)
    {
        decimal limitBp = index.Terms.RulebookOn(day.Date).Recalculation.SecondPersonAboveBp;
        decimal distanceBp = await Baselines.DistanceBpAsync(view, index, [day]);
        if (distanceBp <= limitBp)
            return null;

        return $"{day.Date:R} was published and retracted. It would come back {distanceBp:#,0.##} bp from that level, "
            + $"and above {limitBp} bp takes a second person. Put its facts back as they were, publish it, and then "
            + "correct them; or keep the closure until the next day is published. Either opens a case.";
    }

    private string Describe(DayHeld held)
    {
        var shown = held.Reasons.Take(MostReasonsShown).Select(reason => $"\n  {reason}");
        int unshown = held.Reasons.Length - MostReasonsShown;
        string more = unshown > 0 ? $"\n  'indexledger holds' shows {unshown:N0} more." : "";
        return $"{held.Date:R} is held, at a price return of "
            + $"{held.WouldBe?.PriceReturn:N2}:{string.Concat(shown)}{more}\n"
            + $"Import what is missing or wrong, or run 'indexledger release {index.Id} --on {held.Date:R} --reason "
            + "TEXT'.";
    }

    private async Task<LocalDate> NextDayAsync(LocalDate date)
    {
        var calendar = await Markets.LoadCalendarAsync(view, index.Rulebook.Calendar);
        var laterDays = index.Terms.DaysAfter(date, calendar.KnownThrough, calendar);
        return laterDays.FirstOrDefault(defaultValue: date.PlusDays(1));
    }
}
