using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Importing;

internal static class ShortNotice
{
    /// <summary>
    /// Marks each new closure whose previous trading day an index has already published: a review cannot move back
    /// onto that day. The mark is part of the fact, so a replay moves the review the same way.
    /// </summary>
    public static async Task<FactSet> MarkAsync(FactSet added, LedgerView view)
    {
        if (!added.Others.OfType<Closure>().Any())
            return added;
        var nextDays = await NextDayByCalendarAsync(view);
        return added with { Others = [.. added.Others.Select(fact => Mark(fact, nextDays))] };
    }

    private static Fact Mark(Fact fact, Dictionary<string, LocalDate> nextDays)
    {
        if (fact is Closure closure && nextDays.TryGetValue(closure.Calendar, out var next) && closure.Date <= next)
            return closure with { ShortNotice = true };
        return fact;
    }

    /// <summary>For each calendar, the trading day after the last that any index has published.</summary>
    private static async Task<Dictionary<string, LocalDate>> NextDayByCalendarAsync(LedgerView view)
    {
        Dictionary<string, LocalDate> nextDays = [];
        foreach (var index in await IndexRecord.AllAsync(view))
        {
            var calendar = await Markets.LoadCalendarAsync(view, index.Rulebook.Calendar);
            var last = await History.LastAsync(view, index.Id);
            if (last is null || calendar.NextTradingDayIfKnown(last.Date) is not { } next)
                continue;
            nextDays[calendar.Name] = LocalDate.Max(next, nextDays.GetValueOrDefault(calendar.Name, next));
        }
        return nextDays;
    }
}
