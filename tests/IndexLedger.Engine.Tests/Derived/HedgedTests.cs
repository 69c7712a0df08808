using IndexLedger.Engine.Facts;
using static IndexLedger.Engine.Tests.Derived.Derivations;

namespace IndexLedger.Engine.Tests.Derived;

/// <summary>One stock at 100 dollars, hedged into Canadian dollars. Spot falls from 1.25 to 1 on April 15.</summary>
public class HedgedTests
{
    private const string Base = "2021-03-29";

    private readonly SmallMarket market = new SmallMarket(Base, "2021-04-20").Stock("A", 100);

    [Fact]
    public void A_series_based_inside_a_month_earns_only_the_carry_of_the_days_left()
    {
        AssertNear(1000 * (1 + (0.003m * 2 / 31)), Hedge("", forwardPremium: 0.003m).Level("2021-03-31"));
    }

    [Theory, InlineData("", 1000), InlineData(", ratio: 50%", 900), InlineData(", ratio: 0", 800)]
    public void The_ratio_is_the_share_of_the_exposure_that_is_sold(string setting, int level) =>
        AssertNear(level, Hedge(setting).Level("2021-04-15"));

    // The stock doubles on March 31. A hedge sized the day before covers half of the 2,000, which loses a fifth.
    [Theory]
    [InlineData("day_before", 1800)]
    [InlineData("month_end", 2000)]
    [InlineData("{initially: month_end, 2021-04-01: day_before}", 1800)]
    [InlineData("{initially: month_end, 2021-04-08: day_before}", 2000)]
    public void It_is_sized_on_the_month_end_or_the_day_before(string sizedOn, int level)
    {
        market.From("2021-03-31", "A", 200);
        AssertNear(level, Hedge($", sized_on: {sizedOn}").Level("2021-04-15"));
    }

    // The stock doubles in April, before the dollar falls.
    [Theory]
    [InlineData("", "2021-04-07", 1800)]
    [InlineData(", adjusted: daily", "2021-04-14", 2000)]
    [InlineData(", adjusted: daily", "2021-04-15", 1800)]
    [InlineData(", reset_beyond: 5%", "2021-04-13", 2000)]
    [InlineData(", reset_beyond: 5%", "2021-04-14", 1800)]
    public void A_daily_hedge_follows_the_underlying_and_a_dynamic_one_follows_a_large_move(
        string setting,
        string doubles,
        int level
    )
    {
        market.From(doubles, "A", 200);
        AssertNear(level, Hedge(setting).Level("2021-04-20"));
    }

    [Fact]
    public void A_hedge_is_not_both_daily_and_dynamic() =>
        AssertRefused(() => Hedge(", adjusted: daily, reset_beyond: 5%"), "takes no reset_beyond");

    private EngineRun Hedge(string settings, decimal forwardPremium = 0)
    {
        foreach (var day in SmallMarket.NewYork.Days(Day(Base), Day("2021-04-20")))
        {
            decimal spot = day < Day("2021-04-15") ? 1.25m : 1;
            market.Add(new FxRate(day, "CAD", spot, spot * (1 + forwardPremium)));
        }
        return Derive(market, $"derived: {{type: hedged{settings}}}\ncurrency: CAD", Base);
    }
}
