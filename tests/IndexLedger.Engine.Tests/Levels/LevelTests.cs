using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Levels;

namespace IndexLedger.Engine.Tests.Levels;

/// <summary>A at 60 and B at 40, one share each: a level of 100 with a divisor of 1.</summary>
public class LevelTests
{
    private const string PriceWeighted = "extends: price-weighted";

    private readonly SmallMarket market = new SmallMarket("2021-04-01", "2021-04-30").Stock("A", 60).Stock("B", 40);

    [Fact]
    public void A_dividend_adds_points_to_total_return_and_taxed_points_to_net()
    {
        market
            .Action("2021-04-06", "A", ActionType.Dividend, amount: 2)
            .From("2021-04-06", "A", 58)
            .Add(new WithholdingRate(Day("2021-01-01"), "US", 0.3m));
        var run = market.From("2021-04-07", "B", 49.8m).Run(PriceWeighted);

        // 98 + 2 = 100 gross, and 98 + 2 × 0.7 = 99.4 net; the next day all three gain 9.8 / 98 = 10%.
        Assert.Equal(new IndexLevels(98, 100, 99.4m), run["2021-04-06"].Level.Levels);
        Assert.Equal(new IndexLevels(107.8m, 110, 109.34m), run["2021-04-07"].Level.Levels);
    }

    [Fact]
    public void A_country_with_no_withholding_rate_is_untaxed_with_a_notice()
    {
        var run = market.Action("2021-04-06", "A", ActionType.Dividend, amount: 2).Run(PriceWeighted);
        Assert.Equal(102, run["2021-04-06"].Level.Levels.NetReturn);
        AssertSays(Assert.Single(run.All<NoticeGiven>()).Text, "No withholding rate for US");
    }

    [Fact]
    public void A_price_weighted_split_changes_the_divisor()
    {
        var run = market
            .Action("2021-04-06", "A", ActionType.Split, ratio: 3)
            .From("2021-04-06", "A", 26)
            .Run(PriceWeighted);
        // (20 + 40) / 100 = 0.6, and (26 + 40) / 0.6 = 110.
        Assert.Equal(0.6m, run["2021-04-06"].Level.Divisor);
        Assert.Equal(110, run.Level("2021-04-06"));
    }

    [Fact]
    public void A_constituent_with_no_close_is_carried_through_its_split_and_flagged()
    {
        var run = market
            .Action("2021-04-06", "A", ActionType.Split, ratio: 2)
            .From("2021-04-05", "A", null)
            .Run("extends: equal-weight");
        Assert.Equal(30, run["2021-04-06"].AtClose().Basket.Find("A")?.Price);
        Assert.Equal(["A"], run["2021-04-06"].Level.Marks?.Carried ?? []);
        AssertNear(100, run.Level("2021-04-06"));
    }

    [Fact]
    public void An_ex_date_on_a_closed_day_moves_to_the_next_trading_day()
    {
        var run = market
            .Action("2021-04-02", "A", ActionType.Split, ratio: 2)
            .From("2021-04-05", "A", 30)
            .Run(PriceWeighted);
        Assert.Equal(Day("2021-04-05"), Assert.Single(run.All<ActionApplied>()).Date);
    }

    [Fact]
    public void A_drop_and_a_loss_on_one_morning_share_one_ratio()
    {
        market
            .Stock("C", 100)
            .Action("2021-04-06", "A", ActionType.Merger, amount: 61)
            .Action("2021-04-06", "B", ActionType.Delisting, price: 0);
        // Before: 60 + 0 + 100 = 160 over a divisor of 2, a level of 80. After: 100, so the divisor is 2 × 100 / 160.
        var day = market.Run(PriceWeighted)["2021-04-06"];
        Assert.Equal((80, 1.25m), (day.Level.Levels.PriceReturn, day.Level.Divisor));
    }

    [Fact]
    public void A_trading_day_with_no_close_at_all_stops()
    {
        market.From("2021-04-06", "A", null).From("2021-04-06", "B", null).From("2021-04-07", "B", 40);
        var stop = Assert.Throws<NoCloseException>(() => market.Run(PriceWeighted));
        AssertSays(stop.Message, "2021-04-06");
        Assert.False(stop.PricesEnd);
    }

    [Fact]
    public void A_new_member_with_no_price_joins_after_its_first_close()
    {
        market
            .Stock("C", 25, member: false)
            .From("2021-04-01", "C", null)
            .From("2021-04-08", "C", 25)
            .Add(new MemberAdded(Day("2021-04-06"), "u", "C"));
        var run = market.Run(PriceWeighted);
        Assert.Equal(["A", "B"], run.Weights("2021-04-08").Keys);
        Assert.Equal(0.2, run.Weights("2021-04-09")["C"]);
    }

    [Fact]
    public void A_removed_security_does_not_rejoin_because_the_universe_still_lists_it()
    {
        var run = market.Action("2021-04-06", "B", ActionType.Delisting).Run(PriceWeighted);
        Assert.Equal(["A"], run.Weights("2021-04-30").Keys);
    }

    [Fact]
    public void A_special_dividend_above_the_price_stops_and_names_it() =>
        AssertRefused(
            () => market.Action("2021-04-06", "B", ActionType.SpecialDividend, amount: 41).Run(PriceWeighted),
            "special dividend of B on 2021-04-06"
        );

    [Fact]
    public void A_base_date_inside_a_review_still_implements_that_review()
    {
        const string rulebook = "{extends: equal-weight, schedule: {months: [4], reference: first thursday}}";
        market.Action("2021-04-05", "A", ActionType.Split, ratio: 2).From("2021-04-05", "A", 45);
        // Shares were set at 60, which is 30 after the split. At 45, A has 1.5 of every 2.5.
        AssertNear(0.6, market.Run(rulebook, baseDate: "2021-04-08").WeightsAfter("2021-04-16")["A"]);
    }
}
