using IndexLedger.Engine.Determinations;
using static IndexLedger.Engine.Tests.HandWorked;

namespace IndexLedger.Engine.Tests.Families;

/// <summary>The shipped screens and treatment, with the score left out.</summary>
public class MorningstarTests
{
    private const string Unscored = "{extends: morningstar-us-target-momentum, score: [], select: []}";

    private readonly SmallMarket market = new SmallMarket("2021-04-01", "2021-05-28").Worth(1000, ["A", "B"]);

    [Theory, InlineData(null), InlineData("2021-04-20")]
    public void Ten_days_with_no_close_remove_a_stock_after_the_twelfth(string? resumes)
    {
        // 6 April is the first day without a close, 19 April the tenth and 21 April the twelfth.
        market.From("2021-04-06", "B", null);
        var run = (resumes is null ? market : market.From(resumes, "B", 100)).Run(Unscored);
        AssertWeights(run.Weights("2021-04-21"), ("A", 0.5), ("B", 0.5));
        AssertWeights(run.Weights("2021-04-22"), ("A", 1));
        AssertNear(100, run.Level("2021-04-22"));
    }

    [Fact]
    public void Nine_days_with_no_close_remove_nobody() =>
        Assert.Empty(
            market.From("2021-04-06", "B", null).From("2021-04-19", "B", 100).Run(Unscored).All<ActionApplied>()
        );

    [Theory, InlineData("sp"), InlineData("msci"), InlineData("fool"), InlineData("marketgrader")]
    public void Other_treatments_carry_a_stock_with_no_close(string treatment) =>
        AssertWeights(
            market
                .From("2021-04-06", "B", null)
                .Run($"{{weigh: [equal], corporate_actions: {treatment}}}")
                .Weights("2021-05-28"),
            ("A", 0.5),
            ("B", 0.5)
        );

    [Theory, InlineData("country", "IE"), InlineData("exchange", "OTCM"), InlineData("type", "lp")]
    public void A_change_that_ends_eligibility_removes_a_stock_from_both_baskets(string attribute, string value)
    {
        // The review of 28 May took its data on 20 May.
        var run = market.Detail("B", attribute, value, "2021-05-24").Run(Unscored);
        AssertWeights(run.Targets("2021-05-28"), ("A", 0.5), ("B", 0.5));
        AssertWeights(run.Weights("2021-05-21"), ("A", 0.5), ("B", 0.5));
        AssertWeights(run.Weights("2021-05-24"), ("A", 1));
        AssertWeights(run.WeightsAfter("2021-05-28"), ("A", 1));
    }

    [Fact]
    public void Leaving_the_universe_shrinking_or_moving_to_nasdaq_removes_nobody()
    {
        market.Leaves("2021-04-06", "B").From("2021-04-06", "B", 1).Detail("B", "exchange", "XNAS", "2021-04-07");
        Assert.Empty(market.Run(Unscored).All<ActionApplied>());
    }

    [Fact]
    public void Constituents_stay_in_the_top_40_percent_and_a_full_sector_takes_no_more()
    {
        market.Worth(1000, Ids(1, 38));
        foreach (var (at, id) in Ids(1, 38).Concat(["A", "B"]).Index())
            market.Field(id, "merit", -at);
        // Of 40, the top 30% is 12 ranks and the top 40% is 16. The base takes S001 to S008, which fill the one sector.
        // In May S007 is 16th and stays; S008 is 17th and goes. The place that it frees goes to S009.
        market.Field("S007", "merit", -16.1, "2021-05-03").Field("S008", "merit", -16.2, "2021-05-03");
        var run = market.Run("{extends: morningstar-us-target-momentum, score: [rank: {by: field.merit}]}");
        Assert.Equal(Ids(1, 8), run.Targets("2021-04-01").Keys);
        Assert.Equal([.. Ids(1, 7), "S009"], run.Targets("2021-05-28").Keys);
        AssertSays(run.Candidate("2021-05-28", "S010").Reason, "Industrials already has 8");
    }
}
