using IndexLedger.Engine.Checks;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Tests.Market;

/// <summary>100 shares each of A and B at 100. A's shares double on January 8.</summary>
public class ShareCountingTests
{
    private const string Ex = "2024-01-08";
    private const string Quarterly = "{extends: cap-weighted, schedule: {months: [3], implementation: third friday}}";

    private readonly SmallMarket market = new SmallMarket("2024-01-02", "2024-04-30")
        .Stock("A", 100, 100)
        .Stock("B", 100, 100);

    [
        Theory,
        InlineData(ActionType.StockDividend, 1, 50),
        InlineData(ActionType.Split, 2, 50),
        InlineData(ActionType.Rights, 1, 75)
    ]
    public void A_count_that_repeats_the_old_one_is_stale_for_60_trading_days(ActionType type, int ratio, int exPrice)
    {
        var days = SmallMarket.NewYork.Days(Day(Ex), Day("2024-04-30")).ToList();
        market.Action(Ex, "A", type, ratio: ratio, price: type == ActionType.Rights ? 50 : null).From(Ex, "A", exPrice);
        var run = market.Add(days.Select(day => new ShareCount(day, "A", 100))).Run(Quarterly);

        Assert.All(days[..60], day => Assert.Equal(200, SharesOfA(run, day)));
        Assert.Equal(100, SharesOfA(run, days[60]));

        var findings = new DataChecks(SmallMarket.MarketOf(market.Facts), Dates.Beginning, Dates.End).Run();
        var stale = Assert.Single(findings, finding => finding.Kind == FindingKind.StaleShareCount);
        Assert.Equal((Day(Ex), "A"), (stale.Date, stale.Id));
    }

    [Fact]
    public void A_count_that_differs_ends_it()
    {
        market.Action(Ex, "A", ActionType.Split, ratio: 2).From(Ex, "A", 50);
        var run = market
            .Add(new ShareCount(Day(Ex), "A", 100), new ShareCount(Day("2024-01-22"), "A", 198))
            .Run(Quarterly);
        Assert.Equal([200, 198], [SharesOfA(run, Day("2024-01-19")), SharesOfA(run, Day("2024-01-22"))]);
    }

    [Fact]
    public void A_stale_count_still_brings_its_free_float()
    {
        market.Action(Ex, "A", ActionType.Split, ratio: 2).From(Ex, "A", 50);
        Assert.Equal(100, SharesOfA(market.Add(new ShareCount(Day(Ex), "A", 100, 0.5m)).Run(Quarterly), Day(Ex)));
    }

    [Theory, InlineData(50, 75, 0.6), InlineData(120, 100, 0.5)]
    public void A_review_counts_the_shares_of_rights_that_were_taken_up(int price, int exPrice, double weight)
    {
        var run = market
            .Action(Ex, "A", ActionType.Rights, ratio: 1, price: price)
            .From(Ex, "A", exPrice)
            .Run(Quarterly);
        AssertNear(weight, run.Weights("2024-03-15")["A"]);
        AssertNear(weight, run.WeightsAfter("2024-03-15")["A"]);
    }

    [Fact]
    public void A_vendor_that_is_two_splits_behind_is_stale_for_both()
    {
        market
            .Action(Ex, "A", ActionType.Split, ratio: 2)
            .From(Ex, "A", 50)
            .Action("2024-01-24", "A", ActionType.Split, ratio: 2)
            .From("2024-01-24", "A", 25);
        var run = market
            .Add(new ShareCount(Day("2024-01-12"), "A", 100), new ShareCount(Day("2024-01-25"), "A", 200))
            .Run(Quarterly);
        Assert.Equal(400, SharesOfA(run, Day("2024-01-26")));
    }

    private static decimal? SharesOfA(EngineRun run, LocalDate day) => run[day.Iso()].After.Basket.Find("A")?.Shares;
}
