using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Levels;

/// <summary>An indicative price return level, with the high and low of the day so far.</summary>
/// <param name="Traded">How many constituents have had a tick.</param>
public sealed record IndicativeLevel(Instant Time, decimal Level, decimal High, decimal Low, int Traded);

public static class Intraday
{
    /// <summary>
    /// The level after each instant at which a constituent traded. One that has not opened counts at its adjusted previous close,
    /// a halted one at its last trade, and currencies at the previous close's rates.
    /// </summary>
    /// <param name="open">The state at the day's open.</param>
    public static IEnumerable<IndicativeLevel> Levels(IndexState open, IEnumerable<Tick> ticks)
    {
        var holdings = open.Basket.Constituents().ToDictionary(holding => holding.Id);
        HashSet<string> traded = [];
        decimal value = open.Basket.Value(), high = decimal.MinValue, low = decimal.MaxValue;
        // Ticks of one instant count together, so their order makes no high or low.
        foreach (var instant in ticks.Where(tick => holdings.ContainsKey(tick.Id)).GroupBy(tick => tick.Time).OrderBy(instant => instant.Key))
        {
            foreach (var tick in instant)
            {
                var before = holdings[tick.Id];
                value += (holdings[tick.Id] = before with { Price = tick.Price }).Value() - before.Value();
                traded.Add(tick.Id);
            }
            decimal level = Precision.Level(value / open.Divisor);
            yield return new(instant.Key, level, high = Math.Max(high, level), low = Math.Min(low, level), traded.Count);
        }
    }
}
