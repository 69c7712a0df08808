using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Calculating;

/// <summary>Stands between the engine and publication, and stops a run at the first day that must be held.</summary>
internal static class Gate
{
    /// <param name="unattended">The daily run checks every day. A person's calculation only respects a hold that already stands.</param>
    /// <returns>The days that may go out, and a new hold to record, if any.</returns>
    public static async Task<(Run Run, PendingEvent? Hold)> CheckAsync(
        LedgerView view,
        IndexRecord index,
        Publisher publisher,
        IndexState from,
        Run run,
        bool unattended
    )
    {
        var history = (await view.ListAsync(StreamRange.Only(Streams.Holds(index.Id)))).ConvertAll(recorded =>
            recorded.Data
        );
        if (!unattended && history is not [.., DayHeld])
            return (run, null);
        var released = history.OfType<DayReleased>().Select(day => day.Date).ToHashSet();
        // What was already history when the index was created is a back-calculation, and is not held.
        var live = await Markets.LastPricedAsync(view.At(index.CreatedAt.Commit)) ?? Dates.Beginning;

        foreach (var (at, day) in run.Days.Index().Where(entry => !released.Contains(entry.Item.Date)))
        {
            if (unattended ? day.Date < live : (history[^1] as DayHeld)?.Date != day.Date)
                continue;
            string[] doubts =
            [
                .. index
                    .Terms.RulebookOn(day.Date)
                    .Checks.Doubts(
                        day,
                        run.Pricing ?? throw new InvalidOperationException("A run with days has prices.")
                    ),
            ];
            if (doubts.Length == 0)
                continue;
            var stop = new RefusalException(
                $"{day.Date:R} is held: {string.Join("; ", doubts)}. Import what is missing or wrong, "
                    + $"or run 'indexledger release {index.Id} --on {day.Date:R} --reason TEXT'."
            );
            return (
                run with
                {
                    Days = [.. run.Days.Take(at)],
                    Stop = stop,
                },
                Unless(new(day.Date, doubts, CanBeReleased: true))
            );
        }

        // Waiting for prices or for a parent is no fault.
        if (!unattended || run.Stop is null or NoCloseException { PricesEnd: true } or ParentBehindException)
            return (run, null);
        return (
            run,
            Unless(
                new(
                    await NextDayAsync(index, publisher, run.Days is [.., var last] ? last.Date : from.Date),
                    [run.Stop.Message],
                    CanBeReleased: false
                )
            )
        );

        PendingEvent? Unless(DayHeld held) =>
            history is [.., DayHeld standing] && JsonComparison.AreEquivalent(standing, held)
                ? null
                : new(Streams.Holds(index.Id), held);
    }

    private static async Task<LocalDate> NextDayAsync(IndexRecord index, Publisher publisher, LocalDate published)
    {
        var calendar = await publisher.CalendarAsync();
        return index.Terms.DaysAfter(published, calendar.KnownThrough, calendar).FirstOrDefault(published.PlusDays(1));
    }
}
