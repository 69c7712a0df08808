using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Cases;
using static IndexLedger.Ledger.Events.JsonComparison;

namespace IndexLedger.Ledger.Publishing;

/// <summary>One date in two runs of an index. A run may lack it.</summary>
internal sealed record DayPair(LocalDate Date, IndexDay? Was, IndexDay? Now)
{
    /// <summary>In a number that is published: a level, a divisor, a basket or a pro forma.</summary>
    public bool DiffersInNumbers()
    {
        if (Was is null || Now is null)
            return true;
        return !AreEquivalent(Was.Level, Now.Level) || !AreEquivalent(Was.After, Now.After);
    }

    public bool DiffersAtAll() => !AreEquivalent(InStoredOrder(Was), InStoredOrder(Now));

    public bool DiffersInConstituents() =>
        Was is not null && Now is not null && !ConstituentIds(Was).SequenceEqual(ConstituentIds(Now));

    public DayImpact Impact() => new(Date, Was?.Level.Levels, Now?.Level.Levels);

    /// <summary>A review's working is stored after the rest of its day.</summary>
    private static List<object>? InStoredOrder(IndexDay? day) =>
        day is null ? null : [.. day.Determinations.OrderBy(determination => determination is ReviewHeld)];

    private static IEnumerable<string> ConstituentIds(IndexDay day) =>
        day.AtClose().Basket.Constituents().Select(holding => holding.Id);
}
