using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Levels;

/// <summary>An indicative price return level, with the high and low of the day so far.</summary>
/// <param name="Traded">How many constituents have had a tick.</param>
public sealed record IndicativeLevel(Instant Time, decimal Level, decimal High, decimal Low, int Traded);

/// <summary>
/// An index through some of a day's ticks. A constituent that has not opened counts at its adjusted previous close,
/// a halted one at its last trade, and currencies at the previous close's rates. It never changes: advancing gives another.
/// </summary>
public sealed class Intraday
{
    private readonly IndexState open;
    private readonly Dictionary<string, (int Row, long From, long Until)> places;
    private decimal[] values;
    private bool[] hasTraded;
    private decimal total;
    private decimal high = decimal.MinValue;
    private decimal low = decimal.MaxValue;
    private int traded;
    private long time;

    /// <param name="open">The state at the day's open.</param>
    /// <param name="dayOf">When the day begins and ends for a security.</param>
    public Intraday(IndexState open, Func<string, Interval> dayOf)
    {
        var holdings = (this.open = open).Basket.Holdings;
        places = holdings
            .Index()
            .Where(entry => entry.Item.Pending != Pending.Joins)
            .Select(entry => (entry.Item.Id, entry.Index, Day: dayOf(entry.Item.Id)))
            .ToDictionary(
                entry => entry.Id,
                entry => (entry.Index, entry.Day.Start.ToUnixTimeTicks(), entry.Day.End.ToUnixTimeTicks())
            );
        (values, hasTraded, total) = (
            Array.ConvertAll(holdings, holding => holding.Value()),
            new bool[holdings.Length],
            open.Basket.Value()
        );
    }

    /// <summary>With no tick yet, this is the level at the open.</summary>
    public decimal Level => LevelOf(total);

    /// <summary>Null until a constituent has traded.</summary>
    public IndicativeLevel? Last =>
        traded == 0 ? null : new(Instant.FromUnixTimeTicks(time), Level, LevelOf(high), LevelOf(low), traded);

    /// <param name="batches">All later than the ticks taken so far, in any order among themselves.</param>
    /// <param name="each">Told of the level after each instant at which a constituent traded.</param>
    public Intraday Advance(
        IEnumerable<TickBatch> batches,
        Instant? through = null,
        Action<IndicativeLevel>? each = null
    )
    {
        var ticks = InOrder(batches, through?.ToUnixTimeTicks() ?? long.MaxValue);
        var next = (Intraday)MemberwiseClone();
        (next.values, next.hasTraded) = ([.. values], [.. hasTraded]);
        for (int at = 0; at < ticks.Count; at++)
        {
            next.Take(ticks[at]);
            // Ticks of one instant count together, so their order makes no high or low.
            if (at + 1 < ticks.Count && ticks[at + 1].Time == ticks[at].Time)
                continue;
            (next.high, next.low) = (Math.Max(next.high, next.total), Math.Min(next.low, next.total));
            if (each is not null && next.Last is { } level)
                each(level);
        }
        return next;
    }

    private List<Trade> InOrder(IEnumerable<TickBatch> batches, long through)
    {
        List<Trade> ticks = [];
        bool isSorted = true;
        foreach (var batch in batches)
        {
            for (int row = 0; row < batch.Ids.Length; row++)
            {
                long at = batch.Times[row];
                if (
                    at > through
                    || !places.TryGetValue(batch.Ids[row], out var place)
                    || at < place.From
                    || at >= place.Until
                )
                {
                    continue;
                }

                isSorted &= ticks.Count == 0 || ticks[^1].Time <= at;
                ticks.Add(new(at, place.Row, batch.Prices.Values[row]));
            }
        }
        if (!isSorted)
            ticks.Sort((a, b) => (a.Time, a.Row).CompareTo((b.Time, b.Row)));
        return ticks;
    }

    private void Take(Trade tick)
    {
        decimal value = (open.Basket.Holdings[tick.Row] with { Price = tick.Price }).Value();
        (total, values[tick.Row], time) = (total + (value - values[tick.Row]), value, tick.Time);
        if (!hasTraded[tick.Row])
            (hasTraded[tick.Row], traded) = (true, traded + 1);
    }

    private decimal LevelOf(decimal value) => Precision.Level(value / open.Divisor);

    private readonly record struct Trade(long Time, int Row, decimal Price);
}
