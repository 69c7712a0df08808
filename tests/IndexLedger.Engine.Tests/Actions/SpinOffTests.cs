using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Tests.Actions;

/// <summary>A at 100 hands out one N, worth 30, on April 6. B stays at 100.</summary>
public class SpinOffTests
{
    private const string Ex = "2021-04-06";

    private readonly SmallMarket market = new SmallMarket("2021-04-01", "2021-04-09")
        .Stock("A", 100, 100)
        .Stock("B", 100, 100);

    [Fact]
    public void A_child_that_trades_late_is_carried_at_its_stated_price()
    {
        var run = CaseFiles.Run(CaseFiles.Read("spin-off-trades-late"));
        Assert.Equal([100, 100, 100.5, 100, 110], run.TotalReturns());
        AssertSays(run.Notices(NoticeKind.MissingInput), "QQX", "carried at 30", "the price of the spin-off");
    }

    [Theory, InlineData(0), InlineData(4)]
    public void With_no_price_it_is_carried_at_the_parents_fall_less_any_dividend(int dividend)
    {
        if (dividend > 0)
            market.Action(Ex, "A", ActionType.Dividend, amount: dividend);
        var run = SpinOff().From(Ex, "A", 70 - dividend).From("2021-04-08", "N", 30).Run("extends: equal-weight");
        Assert.All(run.TotalReturns(), level => Assert.Equal(100, level));
        AssertSays(run.Notices(NoticeKind.MissingInput), "carried at 30", "the fall of A");
    }

    [Fact]
    public void A_suspended_parent_does_not_count_its_child_twice()
    {
        var run = SpinOff()
            .From(Ex, "A", null)
            .From("2021-04-09", "A", 70)
            .From(Ex, "N", 30)
            .Run("extends: equal-weight");
        Assert.All(run.TotalReturns(), level => Assert.Equal(100, level));
    }

    [Fact]
    public void Shares_that_a_new_count_adds_on_the_ex_date_bring_their_children()
    {
        var run = SpinOff()
            .From(Ex, "A", 70)
            .From(Ex, "N", 30)
            .Add(new ShareCount(Day(Ex), "A", 200))
            .Run("extends: cap-weighted");
        Assert.Equal(("A 200×70, B 100×100, N 200×30", 100), (run[Ex].After.Holdings(), run.Level(Ex)));
    }

    [Fact]
    public void A_childs_last_close_is_adjusted_for_its_own_split()
    {
        market.Stock("N", 60, member: false).Action(Ex, "N", ActionType.Split, ratio: 2).From(Ex, "N", 30);
        var run = SpinOff()
            .From(Ex, "A", 70)
            .Run("{extends: equal-weight, corporate_actions: {spin_off: adjust_price}}");
        AssertNear(100, run.Level(Ex));
    }

    [Fact]
    public void Before_October_2015_a_cap_weighted_parent_keeps_its_shares_and_loses_the_weight()
    {
        var run = new SmallMarket("2014-06-02", "2014-06-04")
            .Stock("A", 100)
            .Stock("B", 100)
            .Action("2014-06-03", "A", ActionType.SpinOff, ratio: 1, price: 40, other: "N")
            .From("2014-06-03", "A", 60)
            .From("2014-06-04", "A", 66)
            .Run("extends: cap-weighted");
        Assert.Equal([100, 100, 103.75], run.TotalReturns());
    }

    [Theory, InlineData("A"), InlineData("N")]
    public void An_exit_price_stops_the_day_while_parent_and_child_have_one_price(string id)
    {
        SpinOff().From(Ex, "A", null).Action("2021-04-08", id, ActionType.Delisting, price: 20);
        AssertRefused(
            () => market.Run("extends: equal-weight"),
            "spin-off of A",
            "Import the action again with a price"
        );
    }

    [Fact]
    public void A_successor_that_keeps_its_shares_takes_over_the_parent_without_the_child()
    {
        market
            .Action(Ex, "A", ActionType.SpinOff, ratio: 1, price: 30, other: "N")
            .From(Ex, "N", 30)
            .Action(Ex, "A", ActionType.Successor, ratio: 2, other: "S")
            .From(Ex, "A", null)
            .From(Ex, "S", 35);
        AssertNear(100, market.Run("{extends: equal-weight, corporate_actions: {successor: keep_shares}}").Level(Ex));
    }

    [Fact]
    public void A_child_that_takes_a_new_id_before_it_trades_is_not_dropped_as_suspended()
    {
        SpinOff().From(Ex, "A", 70).Action("2021-04-07", "N", ActionType.Successor, ratio: 1, other: "S");
        var run = market.Run(
            "{extends: equal-weight, corporate_actions: {spin_off: add_until_review, no_close: drop}}"
        );
        AssertNear(0.15, run.Weights("2021-04-09")["S"]);
    }

    // The child closes at 50 on Good Friday, and leaves on Monday. As a member it would join at Thursday's 30.
    [Theory, InlineData("Energy", 110), InlineData("Utilities", 100)]
    public void A_child_that_is_a_member_counts_a_holidays_close_once(string sector, int level)
    {
        var run = new SmallMarket("2021-03-31", "2021-04-05")
            .Stock("A", 100, 100)
            .Stock("B", 100, 100)
            .Action("2021-04-01", "A", ActionType.SpinOff, ratio: 1, other: "N")
            .From("2021-04-01", "A", 70)
            .From("2021-04-01", "N", 30)
            .Detail("N", "sector", sector)
            .Add(
                new Close(Day("2021-04-02"), "N", 50),
                new MemberAdded(Day("2021-04-01"), "u", "N"),
                new ShareCount(Day("2021-04-01"), "N", 100)
            )
            .Run("{extends: cap-weighted, screens: [{require: {value: sector, none_of: [Energy]}}]}");
        AssertNear(level, run.Level("2021-04-05"));
    }

    private SmallMarket SpinOff() => market.Action(Ex, "A", ActionType.SpinOff, ratio: 1, other: "N");
}
