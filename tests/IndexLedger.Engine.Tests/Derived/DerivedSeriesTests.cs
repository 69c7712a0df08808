using IndexLedger.Engine.Facts;
using static IndexLedger.Engine.Tests.Derived.Derivations;

namespace IndexLedger.Engine.Tests.Derived;

public class DerivedSeriesTests
{
    // From Friday to Monday: 3 days at 5%, and the underlying gains 1%.
    [Theory]
    [InlineData("type: leveraged, factor: 2, rate: r", 1019.583333)]
    [InlineData("type: inverse, rate: r", 990.833333)]
    [InlineData("type: excess_return, rate: r", 1009.583333)]
    [InlineData("type: decrement, fee: 5%", 1009.584932)]
    [InlineData("type: decrement, fee: 5%, method: compounded", 1009.584988)]
    [InlineData("type: decrement, fee: 5%, method: from_return", 1009.589041)]
    [InlineData("type: decrement, fee: 73, method: points", 1009.4)]
    [InlineData("type: risk_control, target: 10%, max_exposure: 0.5, rate: r", 1005.208333)]
    public void The_worked_values(string derived, decimal expected)
    {
        var market = new SmallMarket("2021-01-04", "2021-04-12").Stock("A", 100).From("2021-04-12", "A", 101);
        market.Add(new InterestRate(Day("2021-04-09"), "r", 0.05m), new InterestRate(Day("2021-04-12"), "r", 0.5m));
        Assert.Equal(
            expected,
            Math.Round(Derive(market, $"derived: {{{derived}}}", "2021-04-09").Level("2021-04-12"), 6)
        );
    }

    [Fact]
    public void A_level_at_or_below_zero_is_zero_for_good()
    {
        var market = WithRate(
            new SmallMarket("2021-04-05", "2021-04-08")
                .Stock("A", 100)
                .From("2021-04-06", "A", 60)
                .From("2021-04-07", "A", 10),
            0
        );
        Assert.Equal(
            [1000, 0, 0, 0],
            Derive(market, "derived: {type: leveraged, factor: 3, rate: r}", "2021-04-05")
                .Days.Select(day => day.Level.Levels.PriceReturn)
        );
    }

    [Fact]
    public void Risk_control_uses_the_larger_estimate_of_two_days_before()
    {
        var market = new SmallMarket("2021-01-04", "2021-04-16").Stock("A", 100);
        // The price swings between 100 and 102, so every squared log return is the same, until it jumps to 120.
        foreach (var (at, day) in SmallMarket.NewYork.Days(Day("2021-01-04"), Day("2021-04-12")).Reverse().Index())
            market.Add(new Close(day, "A", at % 2 == 0 ? 100 : 102));
        market.From("2021-04-13", "A", 120).From("2021-04-14", "A", 126).From("2021-04-15", "A", 132.3m);
        var run = Derive(WithRate(market, 0), "derived: {type: risk_control, target: 10%, rate: r}", "2021-04-12");

        double calm = Math.Pow(Math.Log(1.02), 2);
        double shaken = (0.94 * calm) + (0.06 * Math.Pow(Math.Log(1.2), 2));
        AssertNear(
            1 + (0.1 / Math.Sqrt(252 * calm) * 0.05),
            (double)(run.Level("2021-04-14") / run.Level("2021-04-13"))
        );
        AssertNear(
            1 + (0.1 / Math.Sqrt(252 * shaken) * 0.05),
            (double)(run.Level("2021-04-15") / run.Level("2021-04-14"))
        );
        AssertRefused(
            () => Derive(market, "derived: {type: risk_control, target: 10%, rate: r}", "2021-02-01"),
            "61 daily returns",
            "later --base-date"
        );
    }

    [Fact]
    public void A_hedge_is_sized_the_day_before_the_month_end_and_marked_to_an_interpolated_forward()
    {
        var market = new SmallMarket("2021-03-29", "2021-04-30")
            .Stock("A", 100)
            .From("2021-03-31", "A", 110)
            .From("2021-04-15", "A", 121);
        foreach (var day in SmallMarket.NewYork.Days(Day("2021-03-29"), Day("2021-04-30")))
        {
            market.Add(
                day < Day("2021-04-15") ? new FxRate(day, "CAD", 1.25m, 1.26m) : new FxRate(day, "CAD", 1.30m, 1.32m)
            );
        }

        var run = Derive(market, "derived: {type: hedged}\ncurrency: CAD", "2021-03-29");

        // March, from the base date: 2/31 of the forward is to run then, 1/31 on the 30th, and none on the 31st.
        decimal sized = 1000 * (1 + (0.01m / 31 / 1.25m));
        decimal sold = 1000 * (1.1m + (0.02m / 31 / 1.25m));
        AssertNear(sized, run.Level("2021-03-30"));
        AssertNear(sold, run.Level("2021-03-31"));
        // On April 15 half of the month is to run: the forward sold at 1.26 is marked at 1.31.
        AssertNear(sold * ((1.1m * 1.30m / 1.25m) + ((1.26m - 1.31m) / 1.25m * sized / sold)), run.Level("2021-04-15"));
    }

    [Fact]
    public void A_hedge_without_a_forward_rate_stops()
    {
        var market = new SmallMarket("2021-03-29", "2021-03-31")
            .Stock("A", 100)
            .Add(new FxRate(Day("2021-03-29"), "CAD", 1.25m));
        AssertRefused(
            () => Derive(market, "derived: {type: hedged}\ncurrency: CAD", "2021-03-29"),
            "CAD",
            "forward_1m"
        );
    }

    [Fact]
    public void Fair_value_takes_the_next_opens_basket_and_that_days_factors()
    {
        var market = new SmallMarket("2021-04-05", "2021-04-05")
            .Stock("A", 60)
            .Stock("B", 40)
            .Action("2021-04-06", "A", ActionType.Split, ratio: 6);
        AssertRefused(
            () => Derive(market, "derived: {type: fair_value}", "2021-04-05"),
            "fair_value_factor",
            "2021-04-05"
        );
        // After the split the divisor is 0.5: (10 × 1.1 + 40) / 0.5.
        Assert.Equal(
            102,
            Derive(market.Field("A", "fair_value_factor", 1.1), "derived: {type: fair_value}", "2021-04-05")
                .Level("2021-04-05")
        );
    }
}
