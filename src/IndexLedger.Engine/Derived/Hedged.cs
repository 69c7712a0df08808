using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Derived;

/// <summary>
/// Each foreign currency is sold one month forward at every month end, in amounts fixed on the trading day before.
/// </summary>
internal sealed class Hedged : Derivation
{
    // The levels of a month's last few days are kept, since a closure can still move its end.
    private const int AnchorDaysBeforeMonthEnd = 3;
    private const int AnchorsKept = 12;

    public Hedged(Settings settings) => settings.Binding.Needs(FactKind.Fx, "forward_1m");

    public override string ReadsBasketFor => "the currencies to hedge";

    public override DerivedLevels Next(SeriesDay day)
    {
        var calendar = day.Pricing.Calendar;
        var month = day.Date.ToYearMonth();
        var monthEnd = calendar.MonthEnd(month);

        // After the month end, on a closed day, the whole of the new forward is still to run.
        bool isAfterMonthEnd = monthEnd < day.Date;
        var rollDate = isAfterMonthEnd ? monthEnd : calendar.MonthEnd(month.PlusMonths(-1));
        decimal shareToRun = isAfterMonthEnd ? 1 : (decimal)(monthEnd.Day - day.Date.Day) / monthEnd.Day;
        var sold = AnchorOn(rollDate, day.State);
        var sized = AnchorOn(calendar.Add(rollDate, -1), day.State);

        decimal hedgeReturn = 0;
        foreach (var (currency, weight) in ForeignWeights(day, sized.Date))
        {
            decimal spot = day.Pricing.Fx(currency, day.Date);
            decimal forward = day.Pricing.Forward(currency, day.Pricing.Currency, day.Date);
            decimal interpolatedForward = spot + (shareToRun * (forward - spot));
            decimal forwardSold = day.Pricing.Forward(currency, day.Pricing.Currency, sold.Date);
            decimal spotWhenSized = day.Pricing.Fx(currency, sized.Date);
            hedgeReturn += weight * (forwardSold - interpolatedForward) / spotWhenSized;
        }

        var growth = day.Growth(sold.Date);
        var unhedged = sold.Levels.Zip(growth, (level, grown) => level * grown);
        var hedged = unhedged.Zip(sized.Levels, (level, levelWhenSized) => level + (hedgeReturn * levelWhenSized));
        string working =
            $"since {sold.Date:R} the underlying moved {SeriesDay.MoveInWords(growth)} unhedged, "
            + $"and the forwards {Words.Percent((double)hedgeReturn)}";
        return new DerivedLevels(hedged, working);
    }

    public override SeriesMemory? Remember(SeriesDay day, IndexLevels levels)
    {
        var calendar = day.Pricing.Calendar;
        var monthEnd = calendar.MonthEnd(day.Date.ToYearMonth());
        var today = new DatedLevels(day.Date, levels);
        if (day.State.Series?.Anchors is not { } anchors)
            return new SeriesMemory(Anchors: [today]);

        bool isNearMonthEnd = calendar.Add(monthEnd, -AnchorDaysBeforeMonthEnd) <= day.Date && day.Date <= monthEnd;
        return isNearMonthEnd ? new SeriesMemory(Anchors: [.. anchors.TakeLast(AnchorsKept - 1), today]) : null;
    }

    /// <summary>The series' own levels on a day; its first, where it began later.</summary>
    private static DatedLevels AnchorOn(LocalDate date, IndexState state)
    {
        var anchors = state.Series?.Anchors ?? [new DatedLevels(state.Date, state.Levels)];
        return Array.FindLast(anchors, anchor => anchor.Date <= date) ?? anchors[0];
    }

    /// <summary>The underlying's weight in each currency other than the series' own.</summary>
    private static Dictionary<string, decimal> ForeignWeights(SeriesDay day, LocalDate date)
    {
        var basket = day.Underlying.On(date).After.Basket;
        decimal basketValue = basket.Value();
        var cash = new Holding(Basket.CashId, Shares: basket.Cash, Price: 1, day.Underlying.Currency, Fx: 1);
        Dictionary<string, decimal> weights = [];
        foreach (var holding in basket.Constituents().Append(cash).Where(holding => holding.Value() > 0))
        {
            string currency = Currencies.Unit(holding.Currency).Major;
            weights[currency] = weights.GetValueOrDefault(currency) + (holding.Value() / basketValue);
        }
        weights.Remove(Currencies.Unit(day.Pricing.Currency).Major);
        return weights;
    }
}
