using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Tests.Scoring;

/// <summary>A volume of 0 is no trade, and nor is an open day with no row. An absent volume is a trade.</summary>
public class NoTradeTests
{
    private const string Liquid = """
        extends: equal-weight
        screens: [{value_traded: {months: 1}}, {require: {value: advt, at_least: 3_000_000}}]
        """;

    [Theory, InlineData(0, false), InlineData(null, true)]
    public void Morningstar_drops_a_stock_whose_close_is_only_repeated(int? volume, bool stays)
    {
        var market = new SmallMarket("2021-04-01", "2021-05-28").Worth(1000, ["A", "B"]);
        market.Add(
            SmallMarket
                .NewYork.Days(Day("2021-04-06"), Day("2021-05-28"))
                .Select(day => new Close(day, "B", 100, volume))
        );
        var run = market.Run("{extends: morningstar-us-target-momentum, score: [], select: [], constrain: []}");
        Assert.Equal(stays, run.Weights("2021-04-22").ContainsKey("B"));
        Assert.Contains("B", run.Weights("2021-04-21").Keys);
    }

    [Theory, InlineData("2021-01-21", "no"), InlineData("2021-02-18", "recent_closes is 2")]
    public void MarketGrader_does_not_select_one(string suspended, string reason)
    {
        var market = new SmallMarket("2020-11-02", "2021-03-01")
            .Worth(1000, ["A", "B"])
            .Graded("A", "2021-02-26")
            .Graded("B", "2021-02-26");
        var run = market
            .From(suspended, "B", 100, volume: 0)
            .Run("{extends: mg-large-core, parameters: {band: {through: 100%}}}", "2021-02-26");
        Assert.Equal(Outcome.Excluded, run.Candidate("2021-02-26", "B").Outcome);
        AssertSays(run.Candidate("2021-02-26", "B").Reason, reason);
    }

    [Fact]
    public void Value_traded_counts_an_open_day_with_no_row_as_0_once_listed()
    {
        var market = new SmallMarket("2021-01-04", "2021-04-01").Stock("A", 100);
        foreach (string id in new[] { "THIN", "NEW" })
            market.Stock(id, 100).From("2021-01-04", id, null);

        // From March 2 through April 1 there are 23 trading days, of which 13 are a Monday, a Wednesday or a Friday.
        var everyOtherDay = SmallMarket
            .NewYork.Days(Day("2021-01-04"), Day("2021-04-01"))
            .Where(day => (int)day.DayOfWeek % 2 == 1);
        market
            .Add(everyOtherDay.Select(day => new Close(day, "THIN", 100, 46_000)))
            .From("2021-03-22", "NEW", 100, volume: 40_000);

        var run = market.Run(Liquid, "2021-04-01");
        Assert.Equal(["A", "NEW"], run.Targets("2021-04-01").Keys);
        AssertSays(run.Candidate("2021-04-01", "THIN").Reason, "advt is 2,600,000");
    }
}
