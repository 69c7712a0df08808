using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Importing;

internal static class LateAnnouncements
{
    /// <summary>
    /// Marks each new basket whose day of announcement an index has already published without its pro forma. The mark
    /// is part of the fact, so a replay first shows it on the same day, and nothing published changes.
    /// </summary>
    public static async Task<FactSet> MarkAsync(FactSet added, LedgerView view)
    {
        if (!added.Others.Any(fact => fact is SuppliedBasket { Announced: not null }))
            return added;

        Dictionary<string, LocalDate> publishedThrough = [];
        foreach (var index in await IndexRecord.AllAsync(view))
        {
            var last = await History.PublishedThroughAsync(view, index.Id);
            if (index.Terms.RulebookOn(last).FollowedBaskets is { } name)
                publishedThrough[name] = LocalDate.Max(last, publishedThrough.GetValueOrDefault(name, last));
        }

        Fact Mark(SuppliedBasket basket) =>
            publishedThrough.TryGetValue(basket.Name, out var last) && basket.Announced <= last
                ? basket with
                {
                    ShownFrom = LocalDate.Min(basket.Date, last.PlusDays(1)),
                }
                : basket;

        return added with
        {
            Others = [.. added.Others.Select(fact => fact is SuppliedBasket basket ? Mark(basket) : fact)],
        };
    }
}
