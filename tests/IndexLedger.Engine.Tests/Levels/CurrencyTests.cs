using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Tests.Levels;

/// <summary>A at $60, and L in London at 3,200 pence, which is $40 at 0.8 pounds a dollar.</summary>
public class CurrencyTests
{
    private const string Weekdays = "{extends: price-weighted, calendar: weekdays}";

    private readonly SmallMarket market = new SmallMarket("2021-04-01", "2021-04-30")
        .Stock("A", 60)
        .Stock("L", 3200)
        .Detail("L", "currency", "GBX")
        .Detail("L", "exchange", "XLON")
        .Detail("L", "country", "GB");

    [Fact]
    public void Closed_markets_are_carried_and_still_move_with_the_rate()
    {
        // On Good Friday both exchanges are shut, and the pound gains a quarter.
        var day = Rates(day => day == Day("2021-04-02") ? 0.64m : 0.8m).Run(Weekdays)["2021-04-02"];
        Assert.Equal(110, day.Level.Levels.PriceReturn);
        Assert.Equal(["A", "L"], day.Level.Marks?.Carried ?? []);
    }

    [Fact]
    public void Dividends_are_converted_from_their_own_currency_and_taxed_by_country()
    {
        Rates(_ => 0.8m)
            .Add(
                new WithholdingRate(Day("2021-01-01"), "US", 0.3m),
                new WithholdingRate(Day("2021-01-01"), "GB", 0.1m)
            );
        market
            .Action("2021-04-06", "L", ActionType.Dividend, amount: 160)
            .Add(new CorporateAction(Day("2021-04-06"), "A", ActionType.Dividend, 0.8m, Currency: "GBP"));
        // 160 pence are $2 and £0.80 is $1: 3 points gross, and 2 × 0.9 + 1 × 0.7 net.
        Assert.Equal(new IndexLevels(100, 103, 102.5m), market.Run(Weekdays)["2021-04-06"].Level.Levels);
    }

    [Fact]
    public void A_special_dividend_in_dollars_cuts_a_price_in_pence()
    {
        Rates(_ => 0.8m)
            .Add(new CorporateAction(Day("2021-04-06"), "L", ActionType.SpecialDividend, 10, Currency: "USD"));
        Assert.Equal(2400, market.Run(Weekdays)["2021-04-06"].AtOpen().Basket.Find("L")?.Price);
    }

    [Fact]
    public void A_change_of_currency_moves_nothing()
    {
        var run = Rates(_ => 0.8m)
            .Detail("L", "currency", "GBP", "2021-04-12")
            .From("2021-04-12", "L", 32)
            .Run(Weekdays);
        Assert.All(run.Days, day => Assert.Equal(100, day.Level.Levels.PriceReturn));
    }

    [Fact]
    public void A_missing_rate_stops_the_day_and_names_currency_and_date() =>
        AssertRefused(() => market.Run(Weekdays), "GBP", "2021-04-01", "none is recorded");

    [Fact]
    public void A_rate_serves_for_ten_trading_days_and_then_stops_the_day() =>
        AssertRefused(
            () => market.Add(new FxRate(Day("2021-04-01"), "GBP", 0.8m)).Run(Weekdays),
            "GBP is needed on 2021-04-16",
            "2021-04-01"
        );

    private SmallMarket Rates(Func<LocalDate, decimal> perUsd) =>
        market.Add(
            new DateInterval(Day("2021-04-01"), Day("2021-04-30")).Select(day => new FxRate(day, "GBP", perUsd(day)))
        );
}
