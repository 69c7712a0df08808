using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Derived;

/// <summary>The day whose level and currency weights fix the amounts that are sold at a month end.</summary>
internal enum HedgeSizing
{
    DayBefore,
    MonthEnd,
}

/// <summary>Each foreign currency is sold one month forward at every month end.</summary>
internal sealed class Hedged : Derivation
{
    // The levels of a month's last few days are kept, since a closure can still move its end.
    private const int AnchorDaysBeforeMonthEnd = 3;
    private const int AnchorsKept = 12;

    // A dynamic hedge keeps every day: this month's, and the last few of the month before.
    private const int DynamicAnchorsKept = 40;

    private readonly decimal ratio;
    private readonly DatedChoice<HedgeSizing> sizing;
    private readonly bool isDaily;
    private readonly decimal? threshold;

    public Hedged(Settings settings)
    {
        ratio = settings.Exact("ratio", fallback: 1, min: 0, max: 2);
        sizing = new DatedChoice<HedgeSizing>(settings, "sized_on", fallback: HedgeSizing.DayBefore);
        isDaily = settings.OneOf("adjusted", ["monthly", "daily"], fallback: "monthly") == "daily";
        threshold = (decimal?)settings.OptionalFraction("reset_beyond");
        if (isDaily && threshold is not null)
            settings.Problem("reset_beyond", "A hedge that is adjusted daily takes no reset_beyond.");
        settings.Binding.Needs(FactKind.Fx, "forward_1m");
    }

    public override string ReadsBasketFor => "the currencies to hedge";

    public override DerivedLevels Next(SeriesDay day)
    {
        var calendar = day.Pricing.Calendar;
        var month = day.Date.ToYearMonth();
        bool isAfterMonthEnd = calendar.MonthEnd(month) < day.Date;
        var rollDate = calendar.MonthEnd(isAfterMonthEnd ? month : month.PlusMonths(-1));
        var forwards = new Forwards(day.Pricing, rollDate);
        var anchors = day.State.Series?.Anchors ?? [new DatedLevels(day.State.Date, day.State.Levels)];

        var monthHedged = rollDate.ToYearMonth().PlusMonths(1);
        var sizingDate =
            sizing.On(monthHedged.OnDayOfMonth(1)) == HedgeSizing.MonthEnd ? rollDate : calendar.Add(rollDate, -1);
        var hedge = LastReset(
            new Hedge(Sold: AnchorOn(rollDate, anchors), Sized: AnchorOn(sizingDate, anchors)),
            anchors
        );
        var hedgeReturn = isDaily ? DailyReturn(day, hedge, forwards) : FixedReturn(day, hedge, forwards);
        var notional = isDaily ? hedge.Sold.Levels : hedge.Sized.Levels;
        var hedgeGain = hedgeReturn.Zip(notional, (gain, level) => ratio * gain * level);

        var growth = day.Growth(hedge.Sold.Date);
        var unhedged = hedge.Sold.Levels.Zip(growth, (level, grown) => level * grown);
        string working =
            $"since {hedge.Sold.Date:R} the underlying moved {SeriesDay.MoveInWords(growth)} unhedged, "
            + $"and the forwards {Words.Percent((double)(ratio * hedgeReturn.PriceReturn))}";
        return new DerivedLevels(unhedged.Zip(hedgeGain, (level, gain) => level + gain), working);
    }

    public override SeriesMemory? Remember(SeriesDay day, IndexLevels levels)
    {
        var calendar = day.Pricing.Calendar;
        var monthEnd = calendar.MonthEnd(day.Date.ToYearMonth());
        var today = new DatedLevels(day.Date, levels);
        if (day.State.Series?.Anchors is not { } anchors)
            return new SeriesMemory(Anchors: [today]);
        if (threshold is not null)
            return new SeriesMemory(Anchors: [.. anchors.TakeLast(DynamicAnchorsKept - 1), today]);

        bool isNearMonthEnd = calendar.Add(monthEnd, -AnchorDaysBeforeMonthEnd) <= day.Date && day.Date <= monthEnd;
        return isNearMonthEnd ? new SeriesMemory(Anchors: [.. anchors.TakeLast(AnchorsKept - 1), today]) : null;
    }

    /// <summary>The series' own levels on a day; its first, where it began later.</summary>
    private static DatedLevels AnchorOn(LocalDate date, DatedLevels[] anchors) =>
        Array.FindLast(anchors, anchor => anchor.Date <= date) ?? anchors[0];

    /// <summary>The return on the amounts of one day, which is the same for each return type.</summary>
    private static IndexLevels FixedReturn(SeriesDay day, Hedge hedge, Forwards forwards)
    {
        decimal gain = Gain(day, forwards, sizedOn: hedge.Sized.Date, from: hedge.Sold.Date, to: day.Date);
        return new IndexLevels(gain, gain, gain);
    }

    /// <summary>Each day's amounts are what the underlying then held in each currency.</summary>
    private static IndexLevels DailyReturn(SeriesDay day, Hedge hedge, Forwards forwards)
    {
        var total = new IndexLevels(0, 0, 0);
        var previous = hedge.Sold.Date;
        foreach (
            var date in day
                .Underlying.Days.Select(published => published.Date)
                .Where(date => hedge.Sold.Date < date && date <= day.Date)
        )
        {
            var amountHeld = (day with { Date = previous }).Growth(hedge.Sold.Date);
            decimal gain = Gain(day, forwards, sizedOn: previous, from: previous, to: date);
            total = total.Zip(amountHeld, (sum, held) => sum + (held * gain));
            previous = date;
        }
        return total;
    }

    /// <summary>
    /// What the forwards gain between two days, on each unit that the series held when they were sized.
    /// </summary>
    private static decimal Gain(SeriesDay day, Forwards forwards, LocalDate sizedOn, LocalDate from, LocalDate to)
    {
        decimal gain = 0;
        foreach (var (currency, weight) in ForeignWeights(day, sizedOn))
        {
            decimal rateSold = forwards.Rate(currency, from);
            decimal rateNow = forwards.Rate(currency, to);
            decimal spotWhenSized = day.Pricing.Fx(currency, sizedOn);
            gain += weight * (rateSold - rateNow) / spotWhenSized;
        }
        return gain;
    }

    /// <summary>The underlying's weight in each currency other than the series' own.</summary>
    private static Dictionary<string, decimal> ForeignWeights(SeriesDay day, LocalDate date)
    {
        var basket = day.Underlying.On(date).After.Basket;
        decimal basketValue = basket.Value();
        var holdings = basket.ConstituentsAndCash(day.Underlying.Currency);
        Dictionary<string, decimal> weights = [];
        foreach (var holding in holdings.Where(holding => holding.Value() > 0))
        {
            string currency = Currencies.Unit(holding.Currency).Major;
            weights[currency] = weights.GetValueOrDefault(currency) + (holding.Value() / basketValue);
        }
        weights.Remove(Currencies.Unit(day.Pricing.Currency).Major);
        return weights;
    }

    /// <summary>A close beyond the threshold sizes a new hedge, which is sold at the close of the next day.</summary>
    private Hedge LastReset(Hedge hedge, DatedLevels[] anchors)
    {
        if (threshold is null)
            return hedge;
        foreach (var (close, nextClose) in anchors.Zip(anchors.Skip(1)))
        {
            if (close.Date < hedge.Sold.Date || hedge.Sized.Levels.PriceReturn == 0)
                continue;
            decimal move = (close.Levels.PriceReturn / hedge.Sized.Levels.PriceReturn) - 1;
            if (Math.Abs(move) > threshold)
                hedge = new Hedge(Sold: nextClose, Sized: close);
        }
        return hedge;
    }

    private sealed record Hedge(DatedLevels Sold, DatedLevels Sized);
}
