using IndexLedger.Engine.Determinations;
using static IndexLedger.Engine.Tests.HandWorked;

namespace IndexLedger.Engine.Tests.Weighting;

/// <summary>
/// Fifty companies of 1,000 million weigh 2% each, which is $300 of $15,000: four tenths of a share at $750. R1 to R3
/// come next.
/// </summary>
public class MinimumInvestmentTests
{
    private const string March = "2024-03-15";
    private const string September = "2024-09-20";

    private readonly SmallMarket market = new SmallMarket("2024-02-26", September)
        .Worth(1000, Ids(1, 50))
        .Worth(900, ["R1"])
        .Worth(800, ["R2"])
        .Worth(700, ["R3"]);

    [Theory, InlineData("mg-large-select-50"), InlineData("mg-mid-select-50"), InlineData("mg-small-select-50")]
    public void From_September_2024_each_offender_gives_way_to_the_next_largest(string rulebook)
    {
        var run = Run(rulebook, ("S001", 800), ("S002", 1000));
        AssertWeights(run.Targets(March), ("S001", 0.02), ("S002", 0.02), ("R1", 0));

        // S002 buys 0.3 and goes first. S001 then buys 15,000 / 49.9 / 800 = 0.376, and goes too.
        AssertWeights(
            run.WeightsAfter(September),
            ("S001", 0),
            ("S002", 0),
            ("S003", 1 / 49.7),
            ("R1", 0.9 / 49.7),
            ("R2", 0.8 / 49.7),
            ("R3", 0)
        );
        AssertSays(run.Candidate(September, "R1").Reason, "replaces S002");
        AssertSays(run.Candidate(September, "S001").Reason, "0.37575", "0.4");
    }

    [Fact]
    public void Exactly_four_tenths_is_enough() =>
        AssertWeights(Run("mg-mid-select-50", ("S001", 750)).Targets(September), ("S001", 0.02));

    [Fact]
    public void Reweighing_can_cure_a_lesser_offender() =>
        // S001 buys 300 / 751 = 0.3995 at first, and 15,000 / 49.9 / 751 = 0.4003 once R1 is in.
        AssertWeights(
            Run("mg-mid-select-50", ("S001", 751), ("S002", 1000)).Targets(September),
            ("S001", 1 / 49.9),
            ("S002", 0),
            ("R1", 0.9 / 49.9)
        );

    [Fact]
    public void An_offender_stays_with_a_notice_once_the_parent_has_no_more()
    {
        var run = Run("mg-large-select-50", ("S001", 1000), ("S002", 2000), ("S003", 4000), ("S004", 5000));
        // 47 + 0.9 + 0.8 + 0.7 = 49.4
        AssertWeights(run.Targets(September), ("S001", 1 / 49.4), ("S002", 0), ("R3", 0.7 / 49.4));
        AssertSays(run.Notices(NoticeKind.RuleNotApplied), "S001 stays");
    }

    private EngineRun Run(string rulebook, params (string Id, decimal Price)[] dear)
    {
        foreach (var (id, price) in dear)
            market.Stock(id, price, Math.Ceiling(1e15m / price) / 1e6m);
        foreach (string id in Ids(1, 50).Concat(["R1", "R2", "R3"]))
            market.Graded(id, March, months: 7);
        return market.Run($"{{extends: {rulebook}, parameters: {{band: {{through: 100%}}}}}}", March);
    }
}
