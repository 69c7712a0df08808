using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Levels;
using static IndexLedger.Engine.Tests.HandWorked;

namespace IndexLedger.Engine.Tests.Rulebooks;

/// <summary>What users can do in rulebooks of their own, with A at 60, B at 40 and C at 20.</summary>
public class OwnRulebookTests
{
    private const string Base = "2021-04-01";
    private const string April = "2021-04-16";
    private const string May = "2021-05-21";
    private const string Monthly = "extends: equal-weight, schedule: {months: [4, 5]}";
    private const string BestTwo = $"{{{Monthly}, select: [rank: {{by: field.merit}}, top: {{count: 2}}]}}";

    private readonly SmallMarket market = new SmallMarket(Base, "2021-05-28")
        .Stock("A", 60)
        .Stock("B", 40)
        .Stock("C", 20);

    [Fact]
    public void Any_field_can_screen_rank_and_weigh()
    {
        market.Stock("D", 10).Stock("E", 10);
        foreach (
            var (id, rating, carbon) in new[] { ("A", "AA", 30), ("B", "CCC", 1), ("C", "A", 10), ("D", "AA", 40) }
        )
        {
            market.Field(id, "rating", rating).Field(id, "carbon", carbon);
        }

        var run = market.Run(
            """
            screens: [require: {value: field.rating, one_of: [AA, A]}]
            select: [rank: {by: field.carbon, lowest_first: true}, top: {count: 2}]
            weigh: [proportional: {to: field.carbon}]
            """
        );
        AssertWeights(run.Targets(Base), ("A", 0.75), ("C", 0.25));
        AssertSays(run.Candidate(Base, "B").Reason, "CCC", "AA, A");
        AssertSays(run.Candidate(Base, "D").Reason, "rank 3", "40", "top 2");
        AssertSays(run.Candidate(Base, "E").Reason, "no field.rating");
    }

    [Fact]
    public void A_review_that_lacks_an_input_names_it_and_its_day_is_not_published()
    {
        // These values are 400 days old on 15 April, and have lapsed by the review.
        foreach (string id in new[] { "A", "B", "C" })
            market.Field(id, "merit", 1, Day("2021-04-15").PlusDays(-400).Iso());
        var calculator = new Calculator(
            new(SmallMarket.Rulebook(BestTwo, Base).Rulebook),
            SmallMarket.MarketOf(market.Facts)
        );
        List<LocalDate> published = [];
        AssertRefused(
            () =>
                calculator
                    .Run(IndexState.Empty, Day(May))
                    .Count(day =>
                    {
                        published.Add(day.Date);
                        return true;
                    }),
            April,
            "the field merit"
        );
        Assert.Equal(Day("2021-04-15"), published[^1]);
    }

    [Theory]
    [InlineData("morningstar-us-target-momentum", "trailing_roe", "eps_revision_3m", "earnings_surprise")]
    [InlineData("fool-momentum-supplied-factors", "fool-recommendations", "fool_intel_score", "factor_momentum")]
    [InlineData("mg-mid-core-100", "mg_grade", "mg_earnings_yield", "mg_earnings_yield_score")]
    public void A_shipped_rulebook_names_all_that_is_missing_at_once(string rulebook, params string[] inputs) =>
        AssertRefused(() => market.Run($"extends: {rulebook}"), inputs);

    [Fact]
    public void A_dated_version_changes_later_reviews_and_actions_only()
    {
        market
            .Action("2021-04-30", "A", ActionType.SpecialDividend, 6)
            .From("2021-04-30", "A", 54)
            .Action("2021-05-03", "B", ActionType.SpecialDividend, 4)
            .From("2021-05-03", "B", 36);
        var run = market.Run(
            $"{{{Monthly}, versions: [{{from: 2021-05-01, weigh: [proportional: {{to: float_cap}}], corporate_actions: {{special_dividend: regular_dividend}}}}]}}"
        );
        AssertWeights(run.Targets(April), ("A", 1 / 3.0), ("B", 1 / 3.0), ("C", 1 / 3.0));
        AssertWeights(run.Targets(May), ("A", 54 / 110.0), ("B", 36 / 110.0), ("C", 20 / 110.0));
        // The divisor took A's dividend, which left 0.9 + 1 + 1. Price return takes B's: 0.9 + 0.9 + 1.
        AssertNear(100, run.Level("2021-04-30"));
        AssertNear(100 * 2.8m / 2.9m, run.Level("2021-05-03"));
    }

    [Fact]
    public void Tickers_can_change_and_even_swap()
    {
        market
            .Field("A", "merit", 3)
            .Field("B", "merit", 2)
            .Field("C", "merit", 1)
            .Detail("A", "ticker", "AAA")
            .Detail("C", "ticker", "CCC");
        var run = market
            .Detail("A", "ticker", "CCC", "2021-04-08")
            .Detail("C", "ticker", "AAA", "2021-04-08")
            .From("2021-04-08", "A", 72)
            .Run(BestTwo);
        Assert.Empty(run.All<ActionApplied>());
        Assert.True(run.Candidate(April, "A").Current);
        AssertNear((50 * 1.2m) + 50, run.Level(May));
    }

    [Fact]
    public void Another_indexs_constituents_can_be_the_universe()
    {
        market
            .Field("A", "merit", 3)
            .Field("B", "merit", 2)
            .Field("C", "merit", 1)
            .Field("C", "merit", 9, "2021-04-12");
        var parent = market.Run(BestTwo).Days;
        var child = new EngineRun([.. Child(parent).Run(IndexState.Empty, Day(May))]);
        // The parent swaps B for C after the close of 16 April, and the child at the next open.
        Assert.Equal("A 1×60, B 1×40", child[April].After.Holdings());
        Assert.Equal("A 1×60, C 1×20", child["2021-04-19"].AtOpen().Holdings());
        AssertNear(100, child.Level(May));
        AssertRefused(() => Child(parent[..3]).Run(IndexState.Empty, Day(May)).ToList(), "built on best", "2021-04-07");
    }

    [Theory, InlineData("2024-03-27", true), InlineData("2024-03-28", false)]
    public void A_week_ends_on_its_last_trading_day(string reference, bool isSelected)
    {
        // March 29 is Good Friday.
        var run = new SmallMarket("2024-03-18", "2024-03-28")
            .Stock("A", 10)
            .Stock("B", 10)
            .Field("A", "q", 50)
            .Field("B", "q", 50)
            .Field("B", "q", 1, "2024-03-27")
            .Run(
                "{weigh: [equal], screens: [{as_of_week_end: {steps: [{require: {value: field.q, above: 20}}]}}]}",
                reference
            );
        Assert.Equal(isSelected, run.Targets(reference).ContainsKey("B"));
    }

    private Calculator Child(List<IndexDay> parentDays) =>
        new(
            new(SmallMarket.Rulebook("extends: price-weighted", Base, "index:best").Rulebook),
            SmallMarket.MarketOf(market.Facts),
            new ParentIndex("best", new(SmallMarket.Rulebook(BestTwo, Base).Rulebook), parentDays)
        );
}
