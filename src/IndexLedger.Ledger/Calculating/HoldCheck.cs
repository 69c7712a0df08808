using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Calculating;

/// <param name="Run">The days that may be published.</param>
/// <param name="NewHold">A hold to record, if any.</param>
internal sealed record CheckedRun(Run Run, DayHeld? NewHold = null);

/// <summary>Stands between the engine and publication, and stops a run at the first day that must be held.</summary>
/// <param name="isUnattended">
/// The daily run checks every day. A person's calculation only respects a hold that already stands.
/// </param>
internal sealed class HoldCheck(LedgerView view, IndexRecord index, bool isUnattended)
{
    /// <param name="from">The state from which the run began.</param>
    public async Task<CheckedRun> ApplyAsync(IndexState from, Run run)
    {
        var events = await view.ListAsync(StreamRange.Only(Streams.Holds(index.Id)));
        var standing = events.LastOrDefault()?.Data as DayHeld;
        if (!isUnattended && standing is null)
            return new CheckedRun(run);

        var released = events
            .Select(recorded => recorded.Data)
            .OfType<DayReleased>()
            .Select(day => day.Date)
            .ToHashSet();
        // What was already history when the index was created is a back-calculation, and is not held.
        var liveFrom = await Markets.LastPricedAsync(view.At(index.CreatedAt.Commit)) ?? Dates.Beginning;
        foreach (var (daysBefore, day) in run.Days.Index())
        {
            bool isChecked = isUnattended ? day.Date >= liveFrom : day.Date == standing?.Date;
            if (!isChecked || released.Contains(day.Date))
                continue;
            string[] doubts = FindDoubts(day, run);
            if (doubts.Length == 0)
                continue;

            var held = new DayHeld(day.Date, doubts, CanBeReleased: true);
            var shortened = run with { Days = [.. run.Days.Take(daysBefore)], Stop = StopFor(held) };
            return new CheckedRun(shortened, UnlessStanding(held, standing));
        }

        if (!isUnattended || run.Stop is null || IsWaiting(run.Stop))
            return new CheckedRun(run);
        var lastCalculated = run.Days.Count > 0 ? run.Days[^1].Date : from.Date;
        var failed = new DayHeld(await NextDayAsync(lastCalculated), [run.Stop.Message], CanBeReleased: false);
        return new CheckedRun(run, UnlessStanding(failed, standing));
    }

    /// <summary>Waiting for prices or for a parent is no fault.</summary>
    private static bool IsWaiting(RefusalException stop) =>
        stop is NoCloseException { PricesEnd: true } or ParentBehindException;

    private static DayHeld? UnlessStanding(DayHeld held, DayHeld? standing) =>
        standing is not null && JsonComparison.AreEquivalent(standing, held) ? null : held;

    private string[] FindDoubts(IndexDay day, Run run)
    {
        var pricing = run.Pricing ?? throw new InvalidOperationException("A run with days has prices.");
        return [.. index.Terms.RulebookOn(day.Date).Checks.Doubts(day, pricing)];
    }

    private RefusalException StopFor(DayHeld held) =>
        new(
            $"{held.Date:R} is held: {string.Join("; ", held.Reasons)}. Import what is missing or wrong, "
                + $"or run 'indexledger release {index.Id} --on {held.Date:R} --reason TEXT'."
        );

    private async Task<LocalDate> NextDayAsync(LocalDate date)
    {
        var calendar = await Markets.LoadCalendarAsync(view, index.Rulebook.Calendar);
        var laterDays = index.Terms.DaysAfter(date, calendar.KnownThrough, calendar);
        return laterDays.FirstOrDefault(defaultValue: date.PlusDays(1));
    }
}
