using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Tests.Reviews;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Engine.Tests.Levels;

public class TakeOverTests
{
    private const string Schedule = "schedule: {months: [4], implementation: third friday, reference: REFERENCE}";

    [Fact]
    public void The_basket_and_the_divisor_give_the_level_and_each_return_type_goes_on_from_its_own()
    {
        var market = Market()
            .Action("2021-04-07", "C", ActionType.Dividend, amount: 1)
            .Add(new WithholdingRate(Day("2021-04-01"), "US", 0.3m));

        var run = Run(
            market,
            "extends: equal-weight, take_over: {basket: old, divisor: 0.25, total_return: 9000, net_return: 7000}"
        );

        Assert.Equal(new IndexLevels(1000, 9000, 7000), run["2021-04-05"].Level.Levels);
        Assert.Equal(0.25m, run["2021-04-05"].Level.Divisor);
        AssertNear(9000 * 1.06m, run["2021-04-07"].Level.Levels.TotalReturn);
        AssertNear(7000 * 1.042m, run["2021-04-07"].Level.Levels.NetReturn);
    }

    [Fact]
    public void Weights_are_put_on_the_scale_of_the_divisor()
    {
        var run = Run(Market(), "extends: equal-weight, base_value: 640, take_over: {divisor: 12.5}");

        AssertNear(640, run.Level("2021-04-05"));
        Assert.Equal(12.5m, run["2021-04-05"].Level.Divisor);
    }

    [Theory]
    [InlineData("extends: equal-weight, take_over: {divisor: 12.5}", "a divisor alone gives no level")]
    [InlineData("extends: price-weighted, base_value: 640.01, take_over: {divisor: 0.25}", "a level of 640,")]
    public void A_start_that_does_not_fit_is_refused(string yaml, string says) =>
        AssertRefused(() => Run(Market(), yaml), says);

    [Theory]
    [InlineData("same day", "select: [rank: {by: close}, buffer: {target: 2, inner: 1, outer: 3}]")]
    [InlineData("previous month end", "select: [rank: {by: close}, buffer: {target: 2, inner: 1, outer: 3}]")]
    [InlineData("same day", "select: [shortlist: {by: close, target: 2, inner: 1, outer: 3}]")]
    public void The_first_review_of_its_own_knows_who_is_in(string reference, string selection)
    {
        string rules =
            $"weigh: [equal], corporate_actions: sp, {Schedule.Replace("REFERENCE", reference)}, {selection}";

        var takenOver = Run(Market(), $"{rules}, take_over: {{basket: old}}");

        Assert.Equal([1, 15], takenOver["2021-04-15"].After.Basket.Holdings.Select(holding => holding.Shares));
        Assert.Equal(["A", "C"], takenOver.WeightsAfter("2021-04-16").Keys);
        Assert.Equal(["A", "B"], Run(Market(), rules).WeightsAfter("2021-04-16").Keys);
    }

    [Fact]
    public void A_cap_weighted_index_keeps_the_factors_that_it_takes_over()
    {
        var run = Run(
            Market().Add(new ShareCount(Day("2021-04-08"), "C", 1_100_000)),
            "extends: cap-weighted, take_over: {basket: old}"
        );

        Assert.Equal(16.5m, run["2021-04-08"].After.Basket.Find("C")?.Shares);
    }

    private static SmallMarket Market() =>
        new SmallMarket("2021-03-29", "2021-04-16")
            .Stock("A", 100)
            .Stock("B", 50)
            .Stock("C", 10)
            .Add(SuppliedBasketTests.Shares("2021-04-05", ("A", 1), ("C", 15)) with { Name = "old" });

    private static EngineRun Run(SmallMarket market, string keys) =>
        EngineRun.Of(
            RulebookFile.Parse($"{{{keys}, universe: u, base_date: 2021-04-05}}", "test.yaml"),
            SmallMarket.MarketOf(market.Facts),
            Day("2021-04-16")
        );
}
