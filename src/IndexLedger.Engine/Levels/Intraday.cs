using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Levels;

/// <summary>An indicative price return level, with the high and low of the day so far.</summary>
/// <param name="Traded">How many constituents have had a tick.</param>
public sealed record IndicativeLevel(Instant Time, decimal Level, decimal High, decimal Low, int Traded);

/// <summary>
/// An index through some of a day's ticks. A constituent that has not opened counts at its adjusted previous close, a
/// halted one at its last trade, and currencies at the previous close's rates. It never changes: advancing gives
/// another.
/// </summary>
public sealed class Intraday
{
    private readonly IndexState open;
    private readonly Dictionary<string, Constituent> constituents = [];

    // In the order of the basket's holdings.
    private decimal[] values;
    private bool[] hasTraded;

    private decimal basketValue;
    private decimal highValue = decimal.MinValue;
    private decimal lowValue = decimal.MaxValue;
    private int tradedCount;
    private long lastTime;

    /// <param name="open">The state at the day's open.</param>
    /// <param name="dayOf">When the day begins and ends for a security.</param>
    public Intraday(IndexState open, Func<string, Interval> dayOf)
    {
        this.open = open;
        var holdings = open.Basket.Holdings;
        foreach (var (place, holding) in holdings.Index())
        {
            if (holding.Pending == Pending.Joins)
                continue;
            var day = dayOf(holding.Id);
            constituents.Add(
                holding.Id,
                new Constituent(place, day.Start.ToUnixTimeTicks(), day.End.ToUnixTimeTicks())
            );
        }
        values = Array.ConvertAll(holdings, holding => holding.Value());
        hasTraded = new bool[holdings.Length];
        basketValue = open.Basket.Value();
    }

    /// <summary>With no tick yet, this is the level at the open.</summary>
    public decimal Level => LevelOf(basketValue);

    /// <summary>Null until a constituent has traded.</summary>
    public IndicativeLevel? Last =>
        tradedCount == 0
            ? null
            : new IndicativeLevel(
                Instant.FromUnixTimeTicks(lastTime),
                Level,
                High: LevelOf(highValue),
                Low: LevelOf(lowValue),
                tradedCount
            );

    /// <param name="batches">All later than the ticks taken so far, in any order among themselves.</param>
    /// <param name="each">Told of the level after each instant at which a constituent traded.</param>
    public Intraday Advance(
        IEnumerable<TickBatch> batches,
        Instant? through = null,
        Action<IndicativeLevel>? each = null
    )
    {
        var trades = TradesInOrder(batches, through?.ToUnixTimeTicks() ?? long.MaxValue);
        var next = Copy();
        for (int i = 0; i < trades.Count; i++)
        {
            next.Apply(trades[i]);

            // Ticks of one instant count together, so their order makes no high or low.
            bool instantGoesOn = i + 1 < trades.Count && trades[i + 1].Time == trades[i].Time;
            if (instantGoesOn)
                continue;
            next.highValue = Math.Max(next.highValue, next.basketValue);
            next.lowValue = Math.Min(next.lowValue, next.basketValue);
            if (each is not null && next.Last is { } level)
                each(level);
        }
        return next;
    }

    private Intraday Copy()
    {
        var copy = (Intraday)MemberwiseClone();
        copy.values = [.. values];
        copy.hasTraded = [.. hasTraded];
        return copy;
    }

    private List<Trade> TradesInOrder(IEnumerable<TickBatch> batches, long through)
    {
        List<Trade> trades = [];
        bool isSorted = true;
        foreach (var batch in batches)
        {
            for (int row = 0; row < batch.Ids.Length; row++)
            {
                long time = batch.Times[row];
                if (time > through || !constituents.TryGetValue(batch.Ids[row], out var constituent))
                    continue;
                if (time < constituent.DayStart || time >= constituent.DayEnd)
                    continue;
                if (trades.Count > 0 && trades[^1].Time > time)
                    isSorted = false;
                trades.Add(new Trade(time, constituent.Place, batch.Prices.Values[row]));
            }
        }
        if (!isSorted)
            trades.Sort((a, b) => (a.Time, a.Place).CompareTo((b.Time, b.Place)));
        return trades;
    }

    private void Apply(Trade trade)
    {
        decimal value = open.Basket.Holdings[trade.Place].ValueAt(trade.Price);
        basketValue += value - values[trade.Place];
        values[trade.Place] = value;
        lastTime = trade.Time;
        if (!hasTraded[trade.Place])
            tradedCount++;
        hasTraded[trade.Place] = true;
    }

    private decimal LevelOf(decimal value) => IndexFormulas.PriceReturn(value, open.Divisor);

    private readonly record struct Constituent(int Place, long DayStart, long DayEnd);

    private readonly record struct Trade(long Time, int Place, decimal Price);
}
