using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Importing;

internal static class ShortNotice
{
    /// <summary>
    /// Marks each new closure whose previous trading day an index has already published: a review cannot move back onto that day.
    /// The mark is part of the fact, so a replay moves the review the same way.
    /// </summary>
    public static async Task<FactSet> MarkAsync(FactSet added, LedgerView view)
    {
        if (!added.Others.OfType<Closure>().Any())
            return added;
        var calendars = await Markets.LoadCachedAsync(view, Markets.CalendarStreams);
        Dictionary<string, LocalDate> nextDay = [];
        foreach (var index in await IndexRecord.AllAsync(view))
        {
            var calendar = calendars.Calendar(index.Rulebook.Calendar);
            if (await History.LastAsync(view, index.Id) is not { } last || !calendar.Knows(last.Date.PlusDays(14)))
                continue;
            nextDay[calendar.Name] = LocalDate.Max(
                calendar.Add(last.Date, 1),
                nextDay.GetValueOrDefault(calendar.Name, last.Date)
            );
        }
        return added with
        {
            Others =
            [
                .. added.Others.Select(fact =>
                    fact is Closure closure
                    && nextDay.TryGetValue(closure.Calendar, out var next)
                    && closure.Date <= next
                        ? closure with
                        {
                            ShortNotice = true,
                        }
                        : fact
                ),
            ],
        };
    }
}
