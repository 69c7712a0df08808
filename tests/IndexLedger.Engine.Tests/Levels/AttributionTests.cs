using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Simulation;

namespace IndexLedger.Engine.Tests.Levels;

public class AttributionTests
{
    private static readonly Lazy<MarketData> Market = new(() =>
        SmallMarket.MarketOf(Simulated.Market(seed: 7, companies: 60))
    );

    [Fact]
    public void A_day_splits_into_its_events_and_its_prices()
    {
        var market = new SmallMarket("2021-04-01", "2021-04-05")
            .Stock("A", 60)
            .Stock("B", 40)
            .Action("2021-04-05", "B", ActionType.Delisting, price: 30)
            .From("2021-04-05", "A", 66);
        // B loses 10 on its way out. A's 10% then counts on the whole level of 90.
        Assert.Equal(
            [("delisting", "B", -10m), ("price", "A", 9m)],
            Attribution
                .Of(market.Run("extends: price-weighted")["2021-04-05"])
                .Select(part => (part.Kind, part.Security ?? "", part.Points))
        );
    }

    [Theory]
    [InlineData("extends: price-weighted")]
    [InlineData("extends: cap-weighted")]
    [InlineData("extends: equal-weight")]
    [InlineData("{extends: equal-weight, corporate_actions: msci}")]
    [InlineData("{extends: equal-weight, corporate_actions: morningstar}")]
    [InlineData("{extends: equal-weight, corporate_actions: fool, calculate_on_holidays: true}")]
    [InlineData("{extends: equal-weight, corporate_actions: marketgrader}")]
    public void The_parts_add_up_on_every_day_of_a_simulated_market(string rulebook)
    {
        var run = EngineRun.Of(
            SmallMarket.Rulebook(rulebook, "2019-01-02", SimulationPlan.Universe),
            Market.Value,
            Simulated.Through
        );
        HashSet<string> kinds = [];
        foreach (var day in run.Days.Skip(1))
        {
            var before = day.Before.Levels;
            var after = day.Level.Levels;
            var parts = Attribution.Of(day);
            AssertNear(
                after.PriceReturn,
                before.PriceReturn + parts.Sum(part => part.Points),
                what: $"price return on {day.Date:R}"
            );
            AssertNear(
                after.TotalReturn,
                before.TotalReturn * (after.PriceReturn + parts.Sum(part => part.DividendPoints)) / before.PriceReturn,
                what: $"total return on {day.Date:R}"
            );
            kinds.UnionWith(parts.Select(part => part.Kind));
        }
        Assert.True(kinds.Count > 5, "The market must put the rule to the test.");
    }

    [Fact]
    public void Dividends_are_given_in_points_of_total_return()
    {
        // The first dividend takes total return to 150, while price return stays at 100.
        var run = new SmallMarket("2021-04-05", "2021-04-07")
            .Stock("A", 100)
            .Action("2021-04-06", "A", ActionType.Dividend, amount: 50)
            .Action("2021-04-07", "A", ActionType.Dividend, amount: 1)
            .Run("extends: equal-weight");
        var part = Assert.Single(Attribution.Of(run["2021-04-07"]));
        Assert.Equal([100, 150, 151.5], run.TotalReturns());
        Assert.Equal((1, 1.5m), (part.DividendPoints, part.TotalReturnPoints));
    }
}
