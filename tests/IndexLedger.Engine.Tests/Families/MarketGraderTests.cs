using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Rulebooks;
using static IndexLedger.Engine.Tests.HandWorked;

namespace IndexLedger.Engine.Tests.Families;

/// <summary>
/// The size band is widened to take everyone. The March review reads 2 March and is implemented on 19 March.
/// </summary>
public class MarketGraderTests
{
    private const string Base = "2021-02-26";
    private const string March = "2021-03-19";

    private readonly SmallMarket market = new("2021-02-10", "2021-03-22");

    [Theory]
    [InlineData(499, "mg_revenue_ttm=0", "no trailing revenue, and a small cap")]
    [InlineData(500, "mg_revenue_ttm=0", null)]
    [InlineData(499, "mg_revenue_annual=0", "no annual revenue")]
    [InlineData(500, "mg_revenue_ttm=0 mg_annual_sales_date=2019-02-25", "over two years old")]
    [InlineData(500, "mg_revenue_ttm=0 mg_annual_sales_date=2019-02-26", null)]
    [InlineData(500, "mg_revenue_ttm= mg_revenue_annual=", "no revenue reported")]
    [InlineData(500, "mg_revenue_ttm=", null)]
    [InlineData(500, "mg_indicator_count=21", "at least 22")]
    [InlineData(500, "mg_filing_date=2020-08-25", "at most 6")]
    [InlineData(500, "mg_filing_date=2020-08-26", null)]
    [InlineData(99, "mg_indicator_count=24", "at least 100,000,000")]
    [InlineData(100, "mg_indicator_count=24", null)]
    public void Coverage_rules_apply_where_their_fields_are_supplied(int millions, string changes, string? reason)
    {
        Add(1000, "A").Add(millions, "B");
        Cover("A", "");
        Cover("B", changes);
        var run = Run("mg-large-core");
        Assert.Empty(run.All<NoticeGiven>());
        Assert.Equal(reason is null ? Outcome.Selected : Outcome.Excluded, run.Candidate(Base, "B").Outcome);
        AssertSays(run.Candidate(Base, "B").Reason, reason ?? "");
    }

    [Fact]
    public void The_review_lists_each_coverage_rule_that_it_could_not_apply() =>
        AssertSays(
            Add(1000, "A").Run("mg-large-core").Notices(NoticeKind.RuleNotApplied),
            "no trailing revenue, and a small cap",
            "no annual revenue",
            "over two years old",
            "no revenue reported",
            "mg_indicator_count",
            "filing_age"
        );

    [Fact]
    public void Each_screen_keeps_out_its_own_case()
    {
        Add(1000, "IN", "CANADA", "BRAZIL", "ADR", "FLOAT", "THIN", "HALTED").Add(1000, "CLASS");
        market
            .Detail("CANADA", "country", "CA")
            .Detail("BRAZIL", "country", "BR")
            .Detail("ADR", "type", "adr")
            .Add(new ShareCount(Day(Base), "FLOAT", 1e7m, 0.09m));
        market
            .From("2021-02-10", "THIN", 100, volume: 19_999)
            .From("2021-02-18", "HALTED", null)
            .Detail("CLASS", "issuer", "IN")
            .From("2021-02-10", "CLASS", 100, volume: 999_999);
        market
            .Worth(1000, ["NEW", "GAP", "WEAK"])
            .Graded("NEW", "2021-04-26")
            .Graded("WEAK", Base, 59.9)
            .Graded("GAP", "2021-01-11", months: 0);
        var run = Run("mg-large-core");

        Assert.Equal(["CANADA", "IN"], run.Targets(Base).Keys);
        Assert.All(
            new Dictionary<string, string>
            {
                ["BRAZIL"] = "country is BR",
                ["ADR"] = "type is adr",
                ["FLOAT"] = "float is 0.09",
                ["THIN"] = "advt is 1,999,900",
                ["HALTED"] = "recent_closes is 2", // 16 and 17 February
                ["CLASS"] = "represented by IN",
                ["NEW"] = "no grade_gap_days",
                ["GAP"] = "grade_gap_days is 46", // 11 January to 26 February
                ["WEAK"] = "score is 59.9",
            },
            pair => AssertSays(run.Candidate(Base, pair.Key).Reason, pair.Value)
        );
    }

    [Fact]
    public void Mid_needs_both_grade_and_yield_and_takes_the_best_100_of_the_largest_400()
    {
        // The smaller the company, the better its yield score.
        foreach (var (at, id) in Ids(1, 405).Index())
            Add(1000 - at, id).market.Field(id, "mg_earnings_yield_score", at / 10.0);
        market.Graded("S001", Base, 49).Field("S002", "mg_earnings_yield", 0.009);
        Assert.Equal(Ids(303, 402), Run("mg-mid-core-100").Targets(Base).Keys);
    }

    [Theory]
    [InlineData("mg-mid-core-100", 600 / 700.0)]
    [InlineData("mg-mid-core-100-equal", 0.5)]
    [InlineData("mg-small-core-100-equal", 0.5)]
    [InlineData("mg-mid-select-50", 300 / 400.0)]
    public void Core_takes_the_implementation_closes_caps_and_select_those_of_the_reference_date(
        string rulebook,
        double weight
    )
    {
        Add(300, "A").Add(100, "B").market.From("2021-03-10", "A", 200);
        AssertWeights(Run(rulebook).WeightsAfter(March), ("A", weight), ("B", 1 - weight));
    }

    [Fact]
    public void A_departure_before_the_rebalance_lifts_nobody_over_large_selects_cap()
    {
        Add(9000, "A").Add(100, Ids(1, 13)).market.Action("2021-03-10", "S013", ActionType.Merger, 100);
        AssertWeights(Run("mg-large-select-50").WeightsAfter(March), ("A", 0.1), ("S001", 0.9 / 12), ("S013", 0));
    }

    [Fact]
    public void Cash_earns_nothing_and_goes_at_the_review()
    {
        Add(100, "A", "B")
            .market.Action("2021-03-01", "B", ActionType.Merger, 120)
            .From("2021-03-01", "B", null)
            .From("2021-03-10", "A", 180)
            .From("2021-03-22", "A", 198);
        var run = Run("mg-large-core");
        // 50 + 60 in cash; then 90 + 60; after the review, all of it gains A's 10%.
        AssertNear(110, run.Level("2021-03-01"));
        AssertWeights(run.Weights(March), ("A", 90 / 150.0), (Basket.CashId, 60 / 150.0));
        AssertWeights(run.WeightsAfter(March), ("A", 1));
        AssertNear(165, run.Level("2021-03-22"));
    }

    [Theory, InlineData("mg-large-100-style-neutral", 50), InlineData("mg-large-200-style-neutral", 100)]
    public void Style_neutral_takes_the_best_grades_of_each_style_at_half_the_weight(string rulebook, int each)
    {
        foreach (string style in new[] { "growth", "value", "blend" })
        {
            foreach (var (at, id) in Ids(1, each + 1, style).Index())
            {
                decimal millions = at == 0 ? 300 : 100;
                market
                    .Worth(style == "growth" ? 900 : millions, [id])
                    .Graded(id, Base, 58 - (at / 10.0))
                    .Field(id, "style", style);
            }
        }
        var weights = Run(rulebook).Targets(Base);
        Assert.Equal([.. Ids(1, each, "growth"), .. Ids(1, each, "value")], weights.Keys);
        AssertWeights(
            weights,
            ("growth001", 0.5 / each),
            ("value001", 0.5 * 3 / (each + 2)),
            ("value002", 0.5 / (each + 2))
        );
    }

    [Fact]
    public void A_style_that_changes_after_the_reference_date_moves_nobody_out_of_their_half()
    {
        Add(100, "G1", "G2", "V1")
            .market.Field("G1", "style", "growth")
            .Field("G2", "style", "growth")
            .Field("V1", "style", "value")
            .Field("G2", "style", "blend", "2021-03-10");
        AssertWeights(Run("mg-large-100-style-neutral").WeightsAfter(March), ("G1", 0.25), ("G2", 0.25), ("V1", 0.5));
    }

    [Fact]
    public void Only_the_three_indices_with_no_published_rules_are_marked_inferred() =>
        Assert.Equal(
            ["mg-large-100-style-neutral", "mg-large-200-style-neutral", "mg-small-ex-mid-100"],
            RulebookFile.ShippedNames.Where(name =>
                name.StartsWith("mg-", StringComparison.Ordinal) && RulebookFile.Shipped(name).Rulebook.Inferred
            )
        );

    // The March review reads a Tuesday. Coverage was last reviewed on the Friday before.
    [Theory, InlineData("2021-02-26", Outcome.Excluded), InlineData("2021-03-01", Outcome.Selected)]
    public void Coverage_is_as_the_last_weekly_review_left_it(string indicatorsFall, Outcome outcome)
    {
        Add(1000, "A", "B");
        Cover("A", "");
        Cover("B", "");
        market.Field("B", "mg_indicator_count", 21, indicatorsFall);
        Assert.Equal(outcome, Run("mg-large-core").Candidate(March, "B").Outcome);
    }

    private MarketGraderTests Add(decimal millions, params string[] ids)
    {
        foreach (string id in ids)
            market.Worth(millions, [id]).Graded(id, Base);
        return this;
    }

    /// <summary>
    /// Sound coverage fields, but for <paramref name="changes"/>. An empty value leaves the field out.
    /// </summary>
    private void Cover(string id, string changes)
    {
        const string sound =
            "mg_revenue_ttm=1 mg_revenue_annual=1 mg_annual_sales_date=2020-12-31 "
            + "mg_filing_date=2021-01-29 mg_indicator_count=22";
        var fields = $"{changes} {sound}"
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('='))
            .DistinctBy(pair => pair[0]);
        foreach (string[] pair in fields.Where(pair => pair[1] != ""))
            market.Field(id, pair[0], pair[1]);
    }

    private EngineRun Run(string rulebook) =>
        market.Run($"{{extends: {rulebook}, parameters: {{band: {{through: 100%}}}}}}", Base);
}
