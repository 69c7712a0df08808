using IndexLedger.Engine.Facts;
using static IndexLedger.Engine.Tests.HandWorked;

namespace IndexLedger.Engine.Tests.Scoring;

/// <summary>MSCI's score on 1 April 2021 compares the end of March with the ends of September and March 2020.</summary>
public class MomentumScoreTests
{
    private const string Base = "2021-04-01";
    private const string Change = "2020-12-01";
    private const string Msci = "extends: msci-usa-selection-momentum-top-50";

    private readonly SmallMarket market = new("2020-03-31", Base);

    [Fact]
    public void A_stock_dividend_inside_the_look_back_is_no_loss()
    {
        // A's 100 is 80 on the new terms, so 96 is a gain of 20% against B's 10%. Two values have z-scores of 1 and −1.
        market
            .Stock("A", 100)
            .Action(Change, "A", ActionType.StockDividend, ratio: 0.25m)
            .From(Change, "A", 96)
            .Stock("B", 100)
            .From(Change, "B", 110);
        var run = market.Run($"{{{Msci}, constrain: []}}", Base);
        Assert.Equal("0.2", run.Candidate(Base, "A").Values[Array.IndexOf(run.Review(Base).Inputs, "momentum_12m")]);
        // 1.25 million shares × 96 × a score of 2, against 110 million × 0.5.
        AssertWeights(run.Targets(Base), ("A", 240 / 295.0), ("B", 55 / 295.0));
    }

    [Theory, InlineData(1), InlineData(1.1)]
    public void Where_every_score_is_equal_float_cap_and_then_the_id_decide(double growth)
    {
        foreach (var (at, id) in Ids(1, 52).Index())
        {
            // Splits and odd prices leave the returns equal but for their last bits.
            decimal price = 3 * (10.01m + at);
            decimal shares = id == "S052" ? 2e6m : 1e6m;
            market
                .Stock(id, price, shares)
                .Action(Change, id, ActionType.Split, ratio: 3)
                .From(Change, id, price / 3 * (decimal)growth)
                .From(Base, id, 10);
        }
        var run = market.Run($"{{{Msci}, constrain: []}}", Base);
        Assert.All(run.Review(Base).Candidates, candidate => Assert.Equal(1, candidate.Score));
        Assert.Equal([.. Ids(1, 49), "S052"], run.Targets(Base).Keys);
        AssertWeights(run.Targets(Base), ("S001", 1 / 51.0), ("S052", 2 / 51.0));
    }

    [Fact]
    public void A_price_that_only_a_split_moved_has_no_volatility_to_divide_by()
    {
        foreach (var (at, id) in Ids(1, 20).Index())
        {
            market
                .Stock(id, 3 * (10.01m + at))
                .Action(Change, id, ActionType.Split, ratio: 3)
                .From(Change, id, 10.01m + at);
        }

        market.Stock("A", 100).From(Change, "A", 110);
        Assert.Equal(
            ["A"],
            market
                .Run(
                    "{score: [momentum: {months: 12, over_volatility: true}, rank: {by: momentum}], weigh: [equal]}",
                    Base
                )
                .Targets(Base)
                .Keys
        );
    }

    [Fact]
    public void One_providers_score_goes_with_anothers_buffer_and_capping()
    {
        // Half gain 20% and half 10%: scores of 2 and 0.5. MSCI's own rules would keep only two of these Energy stocks.
        foreach (var (at, id) in Ids(1, 104).Index())
        {
            market
                .Stock(id, at < 52 ? 100 : 120, at == 0 ? 1e8m : 1e6m, "Energy")
                .From(Change, id, at < 52 ? 120 : 132);
        }

        var run = market.Run(
            """
            score: [use: msci-usa-selection-momentum-top-50]
            select: [use: fool-momentum]
            weigh: [proportional: {to: [float_cap, score]}]
            constrain: [use: fool-momentum]
            """,
            Base
        );
        Assert.Equal(Ids(1, 100), run.Targets(Base).Keys);
        // S001 is capped. The rest is shared by 51 at 120 × 2 and 48 at 132 × 0.5.
        AssertWeights(
            run.Targets(Base),
            ("S001", 0.048),
            ("S002", 0.952 * 240 / ((51 * 240) + (48 * 66))),
            ("S100", 0.952 * 66 / ((51 * 240) + (48 * 66)))
        );
    }
}
