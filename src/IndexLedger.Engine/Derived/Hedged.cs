using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Derived;

/// <summary>Each foreign currency is sold one month forward at every month end, in amounts fixed on the trading day before.</summary>
internal sealed class Hedged : Derivation
{
    public static Hedged Create(Settings settings)
    {
        settings.Binding.Needs(FactKind.Fx, "forward_1m");
        return new();
    }

    public override string ReadsBasketFor => "the currencies to hedge";

    public override (IndexLevels, string) Next(SeriesDay day)
    {
        var (pricing, calendar, date) = (day.Index.Pricing, day.Index.Calendar, day.Date);
        var anchors = (day.State.Series?.Anchors ?? [new(day.State.Date, day.State.Levels)]).ToList();
        var monthEnd = calendar.MonthEnd(date.ToYearMonth());
        var rolled = monthEnd < date ? monthEnd : calendar.MonthEnd(date.ToYearMonth().PlusMonths(-1));
        var (sold, sized) = (OnOrFirst(rolled), OnOrFirst(calendar.Add(rolled, -1)));

        // After the month end, on a closed day, the whole of the new forward is still to run.
        decimal toRun = monthEnd < date ? 1 : (decimal)(monthEnd.Day - date.Day) / monthEnd.Day;
        decimal hedge = Weights(day, sized.Date)
            .Where(currency => currency.Key != Currencies.Unit(pricing.Currency).Major)
            .Sum(currency =>
            {
                decimal spot = pricing.Fx(currency.Key, date);
                decimal interpolated = spot + (toRun * (pricing.Forward(currency.Key, pricing.Currency, date) - spot));
                return currency.Value
                    * (pricing.Forward(currency.Key, pricing.Currency, sold.Date) - interpolated)
                    / pricing.Fx(currency.Key, sized.Date);
            });

        var growth = day.Growth(sold.Date);
        return (
            sold.Levels.Zip(growth, (level, grown) => level * grown)
                .Zip(sized.Levels, (unhedged, level) => unhedged + (hedge * level)),
            $"since {sold.Date:R} the underlying moved {Words.Percent((double)growth.PriceReturn - 1)} unhedged, and the forwards {Words.Percent((double)hedge)}"
        );

        DatedLevels OnOrFirst(LocalDate wanted) => anchors.FindLast(anchor => anchor.Date <= wanted) ?? anchors[0];
    }

    public override SeriesMemory? Remember(SeriesDay day, IndexLevels levels)
    {
        // The last few days of a month are kept, since a closure can still move its end.
        const int kept = 12;
        var monthEnd = day.Index.Calendar.MonthEnd(day.Date.ToYearMonth());
        var anchors = day.State.Series?.Anchors;
        return anchors is null || (day.Date >= day.Index.Calendar.Add(monthEnd, -3) && day.Date <= monthEnd)
            ? new(Anchors: [.. (anchors ?? []).TakeLast(kept - 1), new(day.Date, levels)])
            : null;
    }

    private static Dictionary<string, decimal> Weights(SeriesDay day, LocalDate date)
    {
        var basket = day.Parent.On(date).After.Basket;
        string own = day.Parent.Terms.Rulebook.Currency;
        decimal total = basket.Value();
        return basket
            .Constituents()
            .Append(new(Basket.CashId, basket.Cash, 1, own, 1))
            .Where(holding => holding.Value() > 0)
            .AggregateBy(
                holding => Currencies.Unit(holding.Currency).Major,
                0m,
                (weight, holding) => weight + (holding.Value() / total)
            )
            .ToDictionary();
    }
}
