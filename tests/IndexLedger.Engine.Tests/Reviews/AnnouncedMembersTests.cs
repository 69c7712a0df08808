using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Tests.Reviews;

/// <summary>The largest two are chosen on April 9 for April 16. A leaves the parent, and N enters it.</summary>
public class AnnouncedMembersTests
{
    private const string LargestTwo = """
        extends: equal-weight
        schedule: {months: [4], implementation: third friday, reference: second friday}
        select: [{rank: {by: float_cap}}, {top: {count: 2}}]
        between_reviews: {follow_deletions: true}
        """;

    private readonly SmallMarket market = new SmallMarket("2021-04-01", "2021-04-30")
        .Worth(300, ["A"])
        .Worth(200, ["B"])
        .Worth(100, ["C"]);

    [Theory]
    [InlineData("2021-04-19", "2021-04-09", "B C")]
    [InlineData("2021-04-14", "2021-04-07", "B C")]
    [InlineData("2021-04-19", "2021-04-12", "B")]
    [InlineData("2021-04-19", null, "B")]
    [InlineData("2021-04-20", "2021-04-09", "A B")]
    public void A_removal_counts_if_it_was_announced_in_time_and_takes_effect_with_the_review(
        string removed,
        string? announced,
        string held
    )
    {
        var removal = new MemberRemoved(Day(removed), "u", "A", Day("2021-04-01"))
        {
            Announced = announced is null ? null : Day(announced),
        };
        Assert.Equal(held, string.Join(' ', market.Add(removal).Run(LargestTwo).Weights("2021-04-19").Keys));
    }

    [Theory, InlineData("2021-04-09", "A N"), InlineData("2021-04-12", "A B")]
    public void So_does_an_addition(string announced, string held)
    {
        market
            .Stock("N", 100, shares: 9_000_000, member: false)
            .Add(new MemberAdded(Day("2021-04-19"), "u", "N") { Announced = Day(announced) });
        Assert.Equal(held, string.Join(' ', market.Run(LargestTwo).Weights("2021-04-19").Keys));
    }
}
