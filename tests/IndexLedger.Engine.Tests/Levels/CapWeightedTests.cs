using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Tests.Levels;

/// <summary>100 shares each of A at 60 and B at 40: a value of 10,000 and a divisor of 100.</summary>
public class CapWeightedTests
{
    private const string CapWeighted = "extends: cap-weighted";
    private const string Ex = "2021-04-06";

    private readonly SmallMarket market = new SmallMarket("2021-04-01", "2021-04-12")
        .Stock("A", 60, 100)
        .Stock("B", 40, 100);

    [Fact]
    public void Index_shares_follow_shares_times_float_and_the_divisor_absorbs_it()
    {
        var run = market.Add(new ShareCount(Day(Ex), "A", 300, 0.5m)).From("2021-04-07", "A", 73).Run(CapWeighted);
        // 150 × 60 + 4,000 = 13,000; then (150 × 73 + 4,000) / 130 = 115.
        Assert.Equal(("A 150×60, B 100×40", 130), (run[Ex].After.Holdings(), run[Ex].Level.Divisor));
        Assert.Equal([100, 115], [run.Level(Ex), run.Level("2021-04-07")]);
    }

    [Fact]
    public void A_share_count_that_reports_a_split_does_not_count_it_twice()
    {
        var day = market
            .Action(Ex, "A", ActionType.Split, ratio: 2)
            .Add(new ShareCount(Day(Ex), "A", 200))
            .From(Ex, "A", 30)
            .Run(CapWeighted)
            .Days[^1];
        Assert.Equal(("A 200×30, B 100×40", 100), (day.After.Holdings(), day.Level.Divisor));
    }

    [Fact]
    public void Rights_add_their_shares_once_though_a_later_count_reports_them()
    {
        var run = market
            .Action(Ex, "A", ActionType.Rights, ratio: 0.5m, price: 30)
            .From(Ex, "A", 50)
            .Add(new ShareCount(Day("2021-04-08"), "A", 150))
            .Run(CapWeighted);
        // 50 new shares at 30 bring in 1,500.
        Assert.All([run[Ex], run.Days[^1]], day =>
            Assert.Equal(("A 150×50, B 100×40", 115), (day.After.Holdings(), day.Level.Divisor))
        );
    }

    [Fact]
    public void A_member_that_leaves_and_returns_comes_back_at_its_new_price_and_count()
    {
        market
            .Leaves(Ex, "B")
            .From("2021-04-07", "B", 20)
            .Add(new ShareCount(Day("2021-04-07"), "B", 150), new MemberAdded(Day("2021-04-09"), "u", "B"));
        var run = market.From("2021-04-12", "B", 26).Run(CapWeighted);
        // Its fall happened outside. It returns with 3,000 beside A's 6,000: (6,000 + 150 × 26) / 90 = 110.
        Assert.Equal([60, 90], [run[Ex].Level.Divisor, run["2021-04-09"].Level.Divisor]);
        Assert.Equal([100, 110], [run.Level("2021-04-09"), run.Level("2021-04-12")]);
    }

    [Theory, InlineData("2021-04-05"), InlineData(Ex)]
    public void A_spun_off_company_that_enters_the_universe_is_held_at_its_float_shares(string firstClose)
    {
        market.Action(Ex, "A", ActionType.SpinOff, ratio: 0.5m, other: "N").From(Ex, "A", 48).From(firstClose, "N", 24);
        var run = market.Add(new MemberAdded(Day(Ex), "u", "N"), new ShareCount(Day(Ex), "N", 50)).Run(CapWeighted);
        // 4,800 + 4,000 + 1,200 is the 10,000 that there was.
        Assert.Equal("A 100×48, B 100×40, N 50×24", run.Days[^1].After.Holdings());
        Assert.All(run.Days, day => AssertNear(100, day.Level.Levels.PriceReturn));
    }

    [Fact]
    public void Shares_raised_for_a_spin_off_return_to_the_next_count()
    {
        var old = new SmallMarket("2015-09-21", "2015-09-25")
            .Stock("A", 60, 100)
            .Stock("B", 40, 100)
            .From("2015-09-22", "A", 48);
        var run = old.Action("2015-09-22", "A", ActionType.SpinOff, ratio: 0.5m, price: 24, other: "N")
            .Add(new ShareCount(Day("2015-09-24"), "A", 110))
            .Run($"{CapWeighted}\ncorporate_actions: {{spin_off: keep_value}}");
        Assert.Equal("A 125×48, B 100×40", run["2015-09-23"].After.Holdings());
        Assert.Equal("A 110×48, B 100×40", run["2015-09-24"].After.Holdings());
    }
}
