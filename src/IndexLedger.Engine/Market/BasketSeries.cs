using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>The supplied baskets of one name.</summary>
internal sealed class BasketSeries
{
    private readonly SuppliedBasket[] baskets;
    private readonly Lazy<Universe> universe;

    public BasketSeries(IEnumerable<SuppliedBasket> all)
    {
        baskets = [.. all.OrderBy(basket => basket.Date)];
        universe = new(() => new Universe(Spells()));
    }

    /// <summary>In date order, and never empty.</summary>
    public IReadOnlyList<SuppliedBasket> All => baskets;

    /// <summary>Whoever is in the basket that holds on a day.</summary>
    public Universe Universe => universe.Value;

    /// <summary>The one that holds after the close of <paramref name="date"/>, of those known by a day.</summary>
    public SuppliedBasket? Latest(LocalDate date, LocalDate knownOn) =>
        Array.FindLast(baskets, basket => basket.Date <= date && basket.FirstEffect() <= knownOn);

    private List<Spell> Spells()
    {
        List<Spell> ended = [];
        Dictionary<string, Spell> open = [];
        foreach (var (number, basket) in baskets.Index())
        {
            // A basket holds from a close, so its members' first day is the next. The first can serve as a base date.
            var firstDay = number == 0 ? basket.Date : basket.Date.PlusDays(1);
            var ids = basket.Lines.Select(line => line.Id).ToHashSet();
            foreach (var spell in open.Values.Where(spell => !ids.Contains(spell.Id)).ToList())
            {
                open.Remove(spell.Id);
                ended.Add(spell with { Removed = firstDay, RemovalAnnounced = basket.FirstEffect() });
            }

            foreach (string id in ids)
                open.TryAdd(id, new Spell(id, firstDay, Removed: null) { AdditionAnnounced = basket.FirstEffect() });
        }

        return [.. ended, .. open.Values];
    }
}
