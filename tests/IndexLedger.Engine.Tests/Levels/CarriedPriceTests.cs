using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Tests.Actions;

namespace IndexLedger.Engine.Tests.Levels;

/// <summary>A and B weigh the same at 100. New York is shut on Good Friday, April 2, when A closes at 110.</summary>
public class CarriedPriceTests
{
    private const string Monday = "2021-04-05";

    private readonly SmallMarket market = new SmallMarket("2021-04-01", "2021-04-06")
        .Stock("A", 100)
        .Stock("B", 100)
        .From(Monday, "A", null)
        .Add(new Close(Day("2021-04-02"), "A", 110));

    [Theory, InlineData(false), InlineData(true)]
    public void A_Friday_close_counts_on_Sunday_in_a_Saudi_week(bool isDroppedByTheReview)
    {
        var saudi = new SmallMarket("2023-03-16", "2023-03-20")
            .Stock("A", 100)
            .Stock("B", 100)
            .From("2023-03-17", "A", null)
            .Add(new Close(Day("2023-03-17"), "A", 110), new Close(Day("2023-03-19"), "B", 100));
        if (isDroppedByTheReview)
            saudi.Leaves("2023-03-19", "A");
        var run = saudi.Run(
            """
            extends: equal-weight
            calendar: saudi-week
            schedule: {months: [3], implementation: sunday after third friday}
            between_reviews: {follow_deletions: false}
            """
        );
        Assert.Equal([100, 105, 105], run.TotalReturns());
    }

    [Fact]
    public void That_close_is_adjusted_for_the_actions_after_it()
    {
        market.Action(Monday, "A", ActionType.Split, ratio: 2).From("2021-04-06", "A", 55);
        Assert.Equal([100, 105, 105], Run().TotalReturns());
    }

    [Fact]
    public void One_that_leaves_on_the_next_day_leaves_at_that_close()
    {
        market.Leaves(Monday, "A").Action(Monday, "A", ActionType.Dividend, amount: 3);
        Assert.Equal([100, 105, 105], Run().TotalReturns());
    }

    [Fact]
    public void A_successor_is_carried_at_that_close()
    {
        market.Action(Monday, "A", ActionType.Successor, ratio: 2, other: "N");
        Assert.Equal([100, 105, 105], Run().TotalReturns());
    }

    [Fact]
    public void A_dividend_is_reinvested_on_the_day_of_the_next_close()
    {
        var run = CaseFiles.Run(CaseFiles.Read("dividend-on-a-day-with-no-close"));
        Assert.Equal([100, 100.05, 100, 100.05], run.TotalReturns()[..4]);
        Assert.Equal(
            [Day("2024-04-04")],
            run.Days.Where(day => day.Level.Dividends is not null).Select(day => day.Date)
        );
    }

    [Fact]
    public void It_waits_through_a_review_a_split_and_a_vendors_repeats()
    {
        var run = new SmallMarket("2021-06-14", "2021-06-23")
            .Stock("A", 100)
            .Stock("B", 100)
            .From("2021-06-15", "A", 100, volume: 0)
            .From("2021-06-23", "A", 45)
            .Action("2021-06-16", "A", ActionType.Dividend, amount: 10)
            .Action("2021-06-21", "A", ActionType.Split, ratio: 2)
            .Run("extends: equal-weight");
        Assert.All(run.TotalReturns(), level => Assert.Equal(100, level));
        AssertNear(95, run.Level("2021-06-23"));
    }

    [Fact]
    public void A_dividend_that_waits_is_for_the_old_shares_when_the_id_changes_before_a_review()
    {
        var run = new SmallMarket("2021-06-14", "2021-06-23")
            .Stock("A", 100)
            .Stock("B", 100)
            .From("2021-06-16", "A", null)
            .From("2021-06-23", "N", 45)
            .Action("2021-06-16", "A", ActionType.Dividend, amount: 10)
            .Action("2021-06-16", "A", ActionType.Successor, ratio: 2, other: "N")
            .Leaves("2021-06-16", "A")
            .Add(new MemberAdded(Day("2021-06-16"), "u", "N"))
            .Run("extends: equal-weight");
        Assert.All(run.TotalReturns(), level => Assert.Equal(100, level));
    }

    [Fact]
    public void One_that_waits_for_a_close_after_its_bankruptcy_is_not_repriced_at_the_open()
    {
        market.Action(Monday, "A", ActionType.Bankruptcy).Add(new ShareCount(Day(Monday), "B", 3_000_000));
        var run = market.Run("{extends: cap-weighted, corporate_actions: {bankruptcy: drop_after_first_close}}");
        AssertNear(102.5m, run.Level(Monday));
    }

    private EngineRun Run() => market.Run("extends: equal-weight");
}
