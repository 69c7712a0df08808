using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Tests.Actions;

/// <summary>
/// One share each of A at 60 and B at 40, so a divisor of 1. C, at 100, is no member. Every action is A's, and goes ex
/// on 6 April.
/// </summary>
public class TreatmentTests
{
    private const string Ex = "2021-04-06";

    private readonly SmallMarket market = new SmallMarket("2021-04-01", "2021-04-20")
        .Stock("A", 60)
        .Stock("B", 40)
        .Stock("C", 100, member: false);

    [Theory]
    [InlineData("sp", 3, "A 1×57, B 1×40", 0.97)]
    [InlineData("morningstar", 1, "A 1×59, B 1×40", 0.99)]
    [InlineData("fool", 1, "A 1×59, B 1×40", 0.99)]
    [InlineData("msci", 3, "A 1×57, B 1×40", 0.97)] // 3 / 60 is exactly 5%.
    public void A_special_dividend_cuts_the_price(string treatment, int amount, string holdings, double divisor) =>
        AssertOpen(Run(treatment, market.Action(Ex, "A", ActionType.SpecialDividend, amount)), holdings, divisor);

    [Theory, InlineData("msci", 2.99), InlineData("marketgrader", 30)]
    public void A_special_dividend_that_counts_as_regular_goes_to_total_return(string treatment, double amount)
    {
        var run = Run(
            treatment,
            market.Action(Ex, "A", ActionType.SpecialDividend, (decimal)amount).From(Ex, "A", 60 - (decimal)amount)
        );
        AssertNear(100 - (decimal)amount, run.Level(Ex));
        AssertNear(100, run[Ex].Level.Levels.TotalReturn);
    }

    // One new share for two, at 30: (60 + 0.5 × 30) / 1.5 = 50.
    [Theory]
    [InlineData("sp", "A 1.2×50, B 1×40", 1)]
    [InlineData("msci", "A 1.2×50, B 1×40", 1)]
    [InlineData("morningstar", "A 1.2×50, B 1×40", 1)]
    [InlineData("fool", "A 1.2×50, B 1×40", 1)]
    [InlineData("marketgrader", "A 1×50, B 1×40, cash 10", 1)]
    [InlineData("price-weighted", "A 1×50, B 1×40", (50 + 40) / 100.0)]
    [InlineData("cap-weighted", "A 1.5×50, B 1×40", (75 + 40) / 100.0)]
    public void Rights_count_only_below_the_price(string treatment, string holdings, double divisor)
    {
        AssertOpen(
            Run(treatment, market.Action(Ex, "A", ActionType.Rights, ratio: 0.5m, price: 30)),
            holdings,
            divisor
        );
        AssertOpen(
            Run(treatment, market.Action(Ex, "A", ActionType.Rights, ratio: 0.5m, price: 60)),
            "A 1×60, B 1×40",
            1
        );
    }

    // Half a share of N, worth 24, for each of A: 12.
    [Theory]
    [InlineData("sp", "A 1×60, B 1×40, N 0.5×0", 1, false)]
    [InlineData("cap-weighted", "A 1×60, B 1×40, N 0.5×0", 1, false)]
    [InlineData("msci", "A 1×60, B 1×40, N 0.5×0", 1, true)]
    [InlineData("fool", "A 1×60, B 1×40, N 0.5×0", 1, true)]
    [InlineData("morningstar", "A 1×48, B 1×40", 0.88, false)]
    [InlineData("price-weighted", "A 1×48, B 1×40", 0.88, false)]
    [InlineData("marketgrader", "A 1×48, B 1×40, cash 12", 1, false)]
    public void A_spin_off_keeps_the_level(string treatment, string holdings, double divisor, bool childStays)
    {
        var run = Run(
            treatment,
            market
                .Action(Ex, "A", ActionType.SpinOff, ratio: 0.5m, price: 24, other: "N")
                .From(Ex, "A", 48)
                .From(Ex, "N", 24)
        );
        AssertOpen(run, holdings, divisor);
        Assert.Equal(childStays, run.Weights("2021-04-07").ContainsKey("N"));
        Assert.All(run.Days, day => AssertNear(100, day.Level.Levels.PriceReturn));
    }

    [Theory]
    [InlineData("2015-09-30", "A 1.25×48, B 1×40")] // 60 / 48 = 1.25
    [InlineData("2015-10-01", "A 1×60, B 1×40, N 0.5×0")]
    public void Before_October_2015_sp_adds_no_child(string ex, string holdings)
    {
        var old = new SmallMarket("2015-09-28", "2015-10-02")
            .Stock("A", 60)
            .Stock("B", 40)
            .From(ex, "A", 48)
            .From(ex, "N", 24);
        var open = Run("sp", old.Action(ex, "A", ActionType.SpinOff, ratio: 0.5m, price: 24, other: "N"))[ex].AtOpen();
        Assert.Equal((holdings, 1), (open.Holdings(), open.Divisor));
    }

    [Fact]
    public void A_spin_off_with_no_price_takes_the_childs_last_close_or_stops()
    {
        AssertOpen(
            Run("morningstar", market.Action(Ex, "A", ActionType.SpinOff, ratio: 0.1m, other: "C")),
            "A 1×50, B 1×40",
            0.9
        );
        AssertRefused(
            () => Run("morningstar", market.Action(Ex, "A", ActionType.SpinOff, ratio: 0.1m, other: "N")),
            "spin-off of A",
            "N has no close"
        );
    }

    // 26 in cash and one B: a deal of 66.
    [Theory]
    [InlineData("sp", "B 1×40", 0.4)]
    [InlineData("msci", "B 2×40", 0.8)]
    [InlineData("fool", "B 2×40", 0.8)]
    [InlineData("morningstar", "B 2.5×40", 1)]
    [InlineData("marketgrader", "B 2×40, cash 26", 1)]
    public void A_merger_into_a_constituent(string treatment, string holdings, double divisor) =>
        AssertOpen(Run(treatment, market.Action(Ex, "A", ActionType.Merger, 26, 1, other: "B")), holdings, divisor);

    // 16 in cash and half a C: a deal of 66.
    [Theory]
    [InlineData("msci", "XNYS", "B 1×40", 0.4)]
    [InlineData("fool", "XNYS", "B 1×40", 0.4)]
    [InlineData("morningstar", "XNYS", "B 1×40", 0.4)]
    [InlineData("marketgrader", "XNAS", "B 1×40, C 0.5×100, cash 16", 1)]
    // The 16 in cash, and 50/66 of the last close of 60.
    [InlineData("marketgrader", "XLON", "B 1×40, cash 61.45454545", 1)]
    public void A_merger_into_an_outsider(string treatment, string exchange, string holdings, double divisor) =>
        AssertOpen(
            Run(
                treatment,
                market.Detail("C", "exchange", exchange).Action(Ex, "A", ActionType.Merger, 16, 0.5m, other: "C")
            ),
            holdings,
            divisor
        );

    [Theory, InlineData("fool", 66 + 40), InlineData("msci", 60 + 40)]
    public void A_target_that_stopped_trading_leaves_at_the_deals_value_under_fool(string treatment, int level) =>
        AssertNear(
            level,
            Run(treatment, market.From("2021-04-05", "A", null).Action(Ex, "A", ActionType.Merger, 26, 1, other: "B"))
                .Level(Ex)
        );

    [Theory]
    [
        InlineData("sp"),
        InlineData("msci"),
        InlineData("morningstar"),
        InlineData("fool"),
        InlineData("marketgrader"),
        InlineData("cap-weighted")
    ]
    public void A_successor_takes_over_the_value(string treatment)
    {
        var run = Run(
            treatment,
            market.Action(Ex, "A", ActionType.Successor, ratio: 2, other: "N").From(Ex, "A", null).From(Ex, "N", 33)
        );
        AssertOpen(run, "B 1×40, N 2×30", 1);
        AssertNear((2 * 33) + 40, run.Level(Ex));
    }

    [Fact]
    public void A_price_weighted_successor_has_one_share_though_the_universe_swaps_the_ids()
    {
        market
            .Action(Ex, "A", ActionType.Successor, ratio: 2, other: "N")
            .From(Ex, "N", 30)
            .Leaves(Ex, "A")
            .Add(new MemberAdded(Day(Ex), "u", "N"));
        AssertOpen(market.Run("extends: price-weighted"), "B 1×40, N 1×30", (30 + 40) / 100.0);
    }

    [Fact]
    public void A_successor_that_is_already_held_gains_the_value() =>
        AssertOpen(Run("sp", market.Action(Ex, "A", ActionType.Successor, ratio: 1.5m, other: "B")), "B 2.5×40", 1);

    [Theory]
    [
        InlineData("sp"),
        InlineData("msci"),
        InlineData("morningstar"),
        InlineData("fool"),
        InlineData("price-weighted"),
        InlineData("cap-weighted")
    ]
    public void A_bankrupt_stock_that_never_trades_again_leaves_at_its_last_close_or_its_price(string treatment)
    {
        market.From(Ex, "A", null);
        AssertOpen(Run(treatment, market.Action(Ex, "A", ActionType.Bankruptcy)), "B 1×40", 0.4);
        AssertNear(6 + 40, Run(treatment, market.Action(Ex, "A", ActionType.Bankruptcy, price: 6)).Level(Ex));
    }

    [Theory, InlineData(ActionType.Bankruptcy), InlineData(ActionType.Delisting)]
    public void Under_marketgrader_a_stock_that_never_trades_again_is_worth_nothing_at_the_next_review(ActionType type)
    {
        market.From("2021-04-05", "A", null).Add(new CorporateAction(Day(Ex), "A", type, Announced: Day("2021-04-05")));
        var run = market.Run(
            "{weigh: [one_share_each], corporate_actions: marketgrader, schedule: {months: [4], implementation: third friday}}"
        );
        Assert.Equal([100, 40, 40], [run.Level("2021-04-15"), run.Level("2021-04-16"), run.Level("2021-04-19")]);
        Assert.Equal("B 1×40", run["2021-04-16"].After.Holdings());
    }

    [Theory, InlineData(ActionType.Bankruptcy), InlineData(ActionType.Delisting)]
    public void Under_marketgrader_a_halted_stock_leaves_after_its_next_close(ActionType type)
    {
        market
            .From("2021-04-05", "A", null)
            .From("2021-04-09", "A", 5)
            .From("2021-04-12", "A", 1)
            .Add(new CorporateAction(Day(Ex), "A", type, Announced: Day("2021-04-05")));
        var run = Run("marketgrader", market);
        AssertNear(5 + 40, run.Level("2021-04-12"));
        Assert.Equal("B 1×40", run["2021-04-12"].After.Holdings());
    }

    [Fact]
    public void Under_marketgrader_a_delisting_that_traded_after_its_announcement_is_dropped() =>
        AssertOpen(
            Run(
                "marketgrader",
                market.Add(new CorporateAction(Day(Ex), "A", ActionType.Delisting, Announced: Day("2021-04-01")))
            ),
            "B 1×40",
            0.4
        );

    [
        Theory,
        InlineData("sp"),
        InlineData("msci"),
        InlineData("morningstar"),
        InlineData("fool"),
        InlineData("marketgrader")
    ]
    public void A_share_change_waits_for_the_review(string treatment) =>
        AssertOpen(Run(treatment, market.Add(new ShareCount(Day(Ex), "A", 5_000_000, 0.5m))), "A 1×60, B 1×40", 1);

    [Fact]
    public void Actions_of_one_morning_each_start_from_the_price_that_the_last_left()
    {
        market
            .Action(Ex, "A", ActionType.Rights, ratio: 1, price: 15)
            .Action(Ex, "A", ActionType.SpecialDividend, 5)
            .Action(Ex, "A", ActionType.Split, ratio: 2);
        var run = Run("sp", market.Action(Ex, "A", ActionType.Dividend, 0.9m).From(Ex, "A", 20));
        // 2 × 30; less 5 is 2 × 25; ex rights (25 + 15) / 2 = 20, so 2.5 shares.
        // The dividend is 2.5 × 0.9 / 0.9 points.
        AssertOpen(run, "A 2.5×20, B 1×40", 0.9);
        AssertNear(102.5m, run[Ex].Level.Levels.TotalReturn);
    }

    [Fact]
    public void A_rulebook_overrides_one_cell_and_keeps_the_rest()
    {
        market
            .Action(Ex, "A", ActionType.Rights, ratio: 0.5m, price: 30)
            .Action(Ex, "B", ActionType.SpecialDividend, 1);
        // B's 2.5% is still a regular dividend, as msci has it.
        AssertOpen(Run("{extends: msci, rights: to_cash}", market), "A 1×50, B 1×40, cash 10", 1);
        // With no treatment named, the rest is the parent rulebook's.
        AssertOpen(
            market.Run("{extends: price-weighted, corporate_actions: {special_dividend: regular_dividend}}"),
            "A 1×50, B 1×40",
            0.9
        );
    }

    private static EngineRun Run(string treatment, SmallMarket market) =>
        market.Run($"{{weigh: [one_share_each], corporate_actions: {treatment}}}");

    private static void AssertOpen(EngineRun run, string holdings, double divisor)
    {
        Assert.Equal(holdings, run[Ex].AtOpen().Holdings());
        AssertNear(divisor, (double)run[Ex].AtOpen().Divisor);
    }
}
