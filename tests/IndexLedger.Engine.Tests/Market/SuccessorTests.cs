using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Tests.Market;

/// <summary>A goes on as N, two for one, and nothing is recorded of N but its closes and its membership.</summary>
public class SuccessorTests
{
    private const string Rules = """
        schedule: {months: [9], implementation: third friday, reference: first friday}
        screens:
          - value_traded: {months: 3}
          - months_listed: {}
          - require: {value: months_listed, at_least: 6}
          - require: {value: sector, one_of: [Energy]}
        score:
          - momentum: {months: 6}
          - score: {of: momentum, from_z: true}
        weigh: [{proportional: {to: [float_cap, field.grade], equal_groups: field.style}}]
        index_shares: reweighed_at_implementation
        between_reviews: {follow_deletions: true}
        """;

    [Theory, InlineData("2024-08-19"), InlineData("2024-09-06"), InlineData("2024-09-12"), InlineData("2024-09-20")]
    public void A_review_knows_of_a_successor_all_that_it_knew_of_its_predecessor(string date)
    {
        var plain = Market().Run(Rules, "2024-08-01");
        var renamed = Market()
            .From(date, "A", null)
            .From(date, "N", 60)
            .Leaves(date, "A")
            .Action(date, "A", ActionType.Successor, ratio: 2, other: "N")
            .Add(new MemberAdded(Day(date), "u", "N"))
            .Run(Rules, "2024-08-01");

        AssertNear(plain.WeightsAfter("2024-09-20")["A"], renamed.WeightsAfter("2024-09-20")["N"]);
        string idAtReference = Day(date) <= Day("2024-09-06") ? "N" : "A";
        Assert.Equal(plain.Candidate("2024-09-20", "A").Score, renamed.Candidate("2024-09-20", idAtReference).Score);
    }

    private static SmallMarket Market()
    {
        var market = new SmallMarket("2024-01-02", "2024-09-23");
        foreach (var (id, style, grade) in new[] { ("A", "growth", 3), ("B", "growth", 1), ("C", "value", 1) })
            market.Stock(id, 100, sector: "Energy").Field(id, "style", style).Field(id, "grade", grade);
        return market.From("2024-06-03", "A", 120);
    }
}
