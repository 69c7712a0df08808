using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using static IndexLedger.Engine.Tests.HandWorked;

namespace IndexLedger.Engine.Tests.Reviews;

/// <summary>
/// A, B and C at 100. A review gives each a third on 6 April, and is implemented on 16 April. C is new to it, so only
/// the pro forma holds C.
/// </summary>
public class ProFormaTests
{
    private const string Between = "2021-04-12";
    private const string Implemented = "2021-04-16";

    private readonly SmallMarket market = new SmallMarket("2021-04-01", "2021-04-20")
        .Stock("A", 100)
        .Stock("B", 100)
        .Stock("C", 100, member: false)
        .Add(new MemberAdded(Day("2021-04-05"), "u", "C"));

    [Fact]
    public void A_cap_that_gives_way_for_a_departure_before_implementation_gives_a_notice()
    {
        var run = new SmallMarket("2021-04-01", "2021-04-19")
            .Worth(100, ["A", "B", "C"])
            .Action("2021-04-13", "C", ActionType.Delisting)
            .Run(
                """
                extends: equal-weight
                schedule: {months: [4], implementation: third friday, reference: second friday}
                index_shares: implementation_close
                constrain: [{cap: {max: 40%, if_infeasible: loosen}}]
                """
            );
        AssertSays(run.Notices(NoticeKind.ConstraintLoosened), "Review of 2021-04-16", "40%");
    }

    [Fact]
    public void Weights_drift_from_the_reference_close() =>
        AssertWeights(
            Run(market.From(Between, "C", 200)).WeightsAfter(Implemented),
            ("A", 0.25),
            ("B", 0.25),
            ("C", 0.5)
        );

    [Fact]
    public void A_deletion_leaves_the_pro_forma_with_no_replacement()
    {
        market
            .Stock("D", 100, member: false)
            .Add(new MemberAdded(Day(Between), "u", "D"), new MemberRemoved(Day(Between), "u", "C", Day("2021-04-05")));
        var run = Run(market);
        Assert.Contains("C", run.Targets(Implemented).Keys);
        AssertWeights(run.WeightsAfter(Implemented), ("A", 0.5), ("B", 0.5));
    }

    [Theory, InlineData(Between), InlineData(Implemented), InlineData("2021-04-06")]
    public void A_split_from_the_reference_date_through_the_rebalance_day_changes_no_weight(string ex)
    {
        var run = Run(
            market
                .Action(ex, "A", ActionType.Split, ratio: 4)
                .From(ex, "A", 25)
                .Action(ex, "C", ActionType.Split, ratio: 0.1m)
                .From(ex, "C", 1000)
        );
        AssertWeights(run.WeightsAfter(Implemented), ("A", 1 / 3.0), ("B", 1 / 3.0), ("C", 1 / 3.0));
        Assert.All(run.Days, day => AssertNear(100, day.Level.Levels.PriceReturn));
    }

    [
        Theory,
        InlineData("reference_close"),
        InlineData("implementation_close"),
        InlineData("reweighed_at_implementation")
    ]
    public void A_split_on_the_rebalance_day_leaves_float_caps_alone(string indexShares)
    {
        market
            .Add(new ShareCount(Day("2021-04-01"), "A", 2_000_000))
            .Action(Implemented, "A", ActionType.Split, ratio: 4)
            .From(Implemented, "A", 25);
        AssertWeights(
            Run(market, $"index_shares: {indexShares}, weigh: [proportional: {{to: float_cap}}]")
                .WeightsAfter(Implemented),
            ("A", 0.5),
            ("B", 0.25),
            ("C", 0.25)
        );
    }

    [Theory, InlineData("first tuesday"), InlineData("same day")]
    public void A_stock_delisted_the_day_before_a_review_is_not_bought(string reference)
    {
        // Its last close is recent, and the universe still lists it.
        market.Action("2021-04-15", "B", ActionType.Delisting, price: 50).From("2021-04-15", "B", null);
        var run = market.Run($"{{extends: equal-weight, schedule: {{months: [4], reference: {reference}}}}}");
        AssertWeights(run.WeightsAfter(Implemented), ("A", 0.5), ("C", 0.5));
        // Half of the live basket lost half, once.
        AssertNear(75, run.Level("2021-04-20"));
    }

    [Theory]
    [InlineData("sp", 100, 100)]
    [InlineData("msci", 100 + 50, 100)]
    [InlineData("morningstar", 100 + 100, 100)]
    public void A_merger_reaches_the_pro_forma_under_the_same_treatment(string treatment, double a, double b)
    {
        var run = Run(
            market.Action(Between, "C", ActionType.Merger, 50, 0.5m, other: "A").From(Between, "C", null),
            $"corporate_actions: {treatment}"
        );
        AssertWeights(run.WeightsAfter(Implemented), ("A", a / (a + b)), ("B", b / (a + b)));
        AssertWeights(run.Weights(Implemented), ("A", 0.5), ("B", 0.5));
    }

    [Fact]
    public void A_child_spun_off_in_the_pro_forma_comes_in_with_it()
    {
        var run = Run(
            market
                .Action(Between, "C", ActionType.SpinOff, ratio: 1, other: "N")
                .From(Between, "C", 70)
                .From(Between, "N", 30),
            "corporate_actions: msci"
        );
        AssertWeights(
            run.WeightsAfter(Implemented),
            ("A", 100 / 300.0),
            ("B", 100 / 300.0),
            ("C", 70 / 300.0),
            ("N", 30 / 300.0)
        );
    }

    [Fact]
    public void A_special_dividend_lowers_a_pro_forma_weight_and_rights_do_not()
    {
        market
            .Action(Between, "C", ActionType.SpecialDividend, 50)
            .From(Between, "C", 50)
            .Action(Between, "A", ActionType.Rights, ratio: 1, price: 60)
            .From(Between, "A", 80);
        AssertWeights(Run(market).WeightsAfter(Implemented), ("A", 100 / 250.0), ("B", 100 / 250.0), ("C", 50 / 250.0));
    }

    [
        Theory,
        InlineData("reference_close"),
        InlineData("implementation_close"),
        InlineData("reweighed_at_implementation")
    ]
    public void A_successor_takes_its_predecessors_place(string indexShares)
    {
        market
            .Action(Between, "C", ActionType.Successor, ratio: 2, other: "N")
            .From(Between, "C", null)
            .From(Between, "N", 50);
        AssertWeights(
            Run(market, $"index_shares: {indexShares}").WeightsAfter(Implemented),
            ("A", 1 / 3.0),
            ("B", 1 / 3.0),
            ("N", 1 / 3.0)
        );
    }

    [Fact]
    public void A_member_that_leaves_and_returns_waits_for_a_review()
    {
        var run = Run(
            market
                .Leaves("2021-04-05", "B")
                .Add(new MemberAdded(Day("2021-04-06"), "u", "B"))
                .From("2021-04-06", "B", 10)
        );
        Assert.Equal(["A"], run.Weights(Implemented).Keys);
        Assert.False(run.Candidate(Implemented, "B").Current);
        AssertWeights(run.WeightsAfter(Implemented), ("A", 1 / 3.0), ("B", 1 / 3.0), ("C", 1 / 3.0));
        AssertNear(100, run.Level("2021-04-20"));
    }

    private static EngineRun Run(SmallMarket market, string more = "currency: USD") =>
        market.Run($"{{extends: equal-weight, schedule: {{months: [4], reference: first tuesday}}, {more}}}");
}
