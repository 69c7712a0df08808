using IndexLedger.Engine.Determinations;
using static IndexLedger.Engine.Tests.HandWorked;

namespace IndexLedger.Engine.Tests.Weighting;

/// <summary>Raw weights are float caps, in millions that add up to 100 unless a test says otherwise.</summary>
public class CappingTests
{
    private const string Base = "2021-04-01";
    private const string Msci = "use: msci-usa-selection-momentum-top-50";
    private const string Fool = "use: fool-momentum";

    private readonly SmallMarket market = new(Base, "2021-04-07");

    [Fact]
    public void The_excess_of_one_can_cap_the_next() =>
        // A's 20 would lift B to 30 × 60 / 40 = 45.
        AssertWeights(Run(Three(), "cap: {max: 40%}").Targets(Base), ("A", 0.4), ("B", 0.4), ("C", 0.2));

    [Fact]
    public void Names_that_weigh_almost_nothing_take_the_excess_in_proportion()
    {
        market.Stock("A", 1000, 1e12m).Stock("B", 1000, 1e12m).Stock("C", 0.01m, 1).Stock("D", 0.01m, 3);
        AssertWeights(
            Run(market, "cap: {max: 40%}").WeightsAfter(Base),
            ("A", 0.4),
            ("B", 0.4),
            ("C", 0.2 / 4),
            ("D", 0.2 * 3 / 4)
        );
    }

    [Fact]
    public void Caps_that_add_up_to_exactly_one_hold()
    {
        var run = Run(market.Worth(91, ["A"]).Worth(1, Ids(1, 9)), "cap: {max: 10%}");
        AssertWeights(run.Targets(Base), ("A", 0.1), ("S009", 0.1));
        Assert.Empty(run.All<NoticeGiven>());
    }

    [Fact]
    public void An_infeasible_cap_stops_by_default() =>
        AssertRefused(() => Run(Three(), "cap: {max: 30%}"), "cap of 30%", "with 3");

    [Fact]
    public void An_infeasible_cap_can_be_skipped_with_a_notice()
    {
        var run = Run(Three(), "cap: {max: 30%, if_infeasible: skip}");
        AssertWeights(run.Targets(Base), ("A", 0.6), ("B", 0.3), ("C", 0.1));
        AssertSays(run.Notices(NoticeKind.RuleNotApplied), "cap of 30%", "skipped");
    }

    [Fact]
    public void An_infeasible_cap_can_be_loosened_in_tenths()
    {
        // 3 × 33% is still short; 3 × 36% is enough.
        var run = Run(Three(), "cap: {max: 30%, if_infeasible: loosen}");
        AssertWeights(run.Targets(Base), ("A", 0.36), ("B", 0.36), ("C", 0.28));
        AssertSays(run.Notices(NoticeKind.ConstraintLoosened), "loosened by 20%");
    }

    [Fact]
    public void Msci_caps_sectors_to_their_room_and_then_issuers_within_them()
    {
        market
            .Worth(10, ["T1"], "Tech")
            .Worth(5, ["T2", .. Ids(1, 11, "T")], "Tech")
            .Worth(5, Ids(1, 4, "H"), "Health")
            .Worth(1, Ids(1, 10));
        market.Detail("T1", "issuer", "T").Detail("T2", "issuer", "T");
        // Tech's 70 becomes 50. Health's four issuers have room for 20, which leaves 30.
        // In Tech, issuer T gets 5 and eleven share 45.
        AssertWeights(
            Run(market, Msci).Targets(Base),
            ("T1", 0.05 * 10 / 15),
            ("T2", 0.05 * 5 / 15),
            ("T001", 0.45 / 11),
            ("H001", 0.05),
            ("S001", 0.03)
        );
    }

    [Fact]
    public void Msci_loosens_the_issuer_cap_where_that_is_enough()
    {
        // Room is min(50, 12 × cap) + 4 × cap, which reaches 100 at a cap of 12.5%.
        var run = Run(market.Worth(7, Ids(1, 12, "T"), "Tech").Worth(4, Ids(1, 4)), Msci);
        AssertWeights(run.Targets(Base), ("T001", 0.5 / 12), ("S001", 0.125));
        AssertSays(Assert.Single(run.All<NoticeGiven>()).Text, "issuer cap of 5% was loosened by 150%");
    }

    [Fact]
    public void Msci_loosens_the_sector_cap_only_where_no_issuer_cap_would_do()
    {
        var run = Run(market.Worth(28, ["A"]).Worth(3, Ids(1, 24)), Msci);
        AssertWeights(run.Targets(Base), ("A", 0.05), ("S001", 0.95 / 24));
        AssertSays(Assert.Single(run.All<NoticeGiven>()).Text, "sector cap of 50% was loosened by 100%");
    }

    [Fact]
    public void Fools_cap_holds_from_21_securities() =>
        AssertWeights(
            Run(market.Worth(40, ["A"]).Worth(3, Ids(1, 20)), Fool).Targets(Base),
            ("A", 0.048),
            ("S001", 0.952 / 20)
        );

    [Fact]
    public void An_issuer_above_24_percent_goes_to_22_with_all_its_classes()
    {
        market
            .Worth(20, ["A1"])
            .Worth(8, ["A2"])
            .Worth(4, Ids(1, 18))
            .Detail("A1", "issuer", "A")
            .Detail("A2", "issuer", "A");
        var run = Run(market, Fool);
        AssertWeights(run.Targets(Base), ("A1", 0.22 * 20 / 28), ("A2", 0.22 * 8 / 28), ("S001", 0.78 / 18));
        AssertSays(run.Notices(NoticeKind.RuleNotApplied), "cap of 4.8%", "with 20");
    }

    [Fact]
    public void Exactly_24_and_48_percent_stand() =>
        AssertWeights(
            Run(market.Worth(24, ["A", "B"]).Worth(4, Ids(1, 13)), Fool).Targets(Base),
            ("A", 0.24),
            ("B", 0.24),
            ("S001", 0.04)
        );

    [Fact]
    public void Large_issuers_above_48_percent_go_to_44_and_nobody_overtakes_them()
    {
        market.Worth(23, ["A"]).Worth(22, ["B"]).Worth(5, ["C"]).Worth(4.5m, ["D"]).Worth(3.25m, Ids(1, 14));
        // The large 50 shrink by 44 / 50. D would rise to 4.5 × 56 / 50 = 5.04, past C's 4.4, so it stops there.
        AssertWeights(
            Run(market, Fool).Targets(Base),
            ("A", 0.23 * 0.88),
            ("B", 0.22 * 0.88),
            ("C", 0.044),
            ("D", 0.044),
            ("S001", (0.56 - 0.044) / 14)
        );
    }

    [Fact]
    public void The_48_percent_rule_follows_the_24_percent_rule()
    {
        market.Worth(40, ["A"]).Worth(20, ["B"]).Worth(10, ["C"]).Worth(2, Ids(1, 15));
        // Cutting A lifts B to 20 × 78 / 60 = 26, so both go to 22, and C has 10 × 56 / 40 = 14.
        // Those 58 then go to 44.
        AssertWeights(
            Run(market, Fool).Targets(Base),
            ("A", 0.22 * 44 / 58),
            ("B", 0.22 * 44 / 58),
            ("C", 0.14 * 44 / 58),
            ("S001", 0.56 / 15)
        );
    }

    [Fact]
    public void Too_few_issuers_for_either_rule_leave_the_weights_with_notices()
    {
        var run = Run(Three(), Fool);
        AssertWeights(run.Targets(Base), ("A", 0.6), ("B", 0.3), ("C", 0.1));
        AssertSays(run.Notices(NoticeKind.RuleNotApplied), "24% limit", "48% limit");
    }

    [Theory]
    [InlineData(1, 800, "S001 weighs 25%")] // 8 / (8 + 24)
    [InlineData(5, 400, "weigh 50% together")] // 5 × 4 / (20 + 20)
    public void A_breach_at_a_close_raises_an_alert_and_changes_no_shares(int risers, int price, string breach)
    {
        market.Worth(4, Ids(1, 25));
        foreach (string id in Ids(1, risers))
            market.From("2021-04-06", id, price).From("2021-04-07", id, 100);
        var run = Run(market, Fool);
        var alert = Assert.Single(run.All<NoticeGiven>());
        Assert.Equal((Day("2021-04-06"), NoticeKind.LimitBreached), (alert.Date, alert.Kind));
        AssertSays(alert.Text, breach, "special rebalance");
        AssertWeights(run.Weights("2021-04-07"), ("S001", 0.04), ("S025", 0.04));
    }

    private SmallMarket Three() => market.Worth(60, ["A"]).Worth(30, ["B"]).Worth(10, ["C"]);

    private static EngineRun Run(SmallMarket market, string constraint) =>
        market.Run($"{{weigh: [proportional: {{to: float_cap}}], constrain: [{{{constraint}}}]}}");
}
