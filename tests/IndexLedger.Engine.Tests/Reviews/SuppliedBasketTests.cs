using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Doubts;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Levels;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Engine.Tests.Reviews;

public class SuppliedBasketTests
{
    private const string Supplied = "extends: supplied";

    [Fact]
    public void Weights_hold_at_their_own_close_and_drift_until_the_next_basket()
    {
        var run = Market(
                Weights("2021-04-01", ("A", 0.5m), ("B", 0.5m)),
                Weights("2021-04-08", ("B", 0.25m), ("C", 0.75m))
            )
            .From("2021-04-06", "A", 120)
            .From("2021-04-12", "C", 12)
            .Run(Supplied);

        AssertNear(110, run.Level("2021-04-08"));
        AssertNear(6.0 / 11, run.Weights("2021-04-08")["A"]);
        Assert.Equal(["B", "C"], run.WeightsAfter("2021-04-08").Keys);
        AssertNear(110 * 1.15m, run.Level("2021-04-12"));
    }

    [Fact]
    public void Shares_are_held_as_given_times_the_factors_of_that_basket_alone()
    {
        var first = Shares("2021-04-01", ("A", 10), ("B", 40));
        var run = Market(
                first.WithLines([first.Lines[0] with { Factor = 0.5m }, first.Lines[1]]),
                Shares("2021-04-08", ("A", 10), ("B", 40))
            )
            .Run(Supplied);

        Assert.Equal([5, 40], run["2021-04-07"].After.Basket.Holdings.Select(holding => holding.Shares));
        Assert.Equal([10, 40], run["2021-04-08"].After.Basket.Holdings.Select(holding => holding.Shares));
    }

    [Theory, InlineData(true), InlineData(false)]
    public void An_announcement_shows_a_pro_forma_and_changes_no_level(bool isByWeight)
    {
        var coming = isByWeight
            ? Weights("2021-04-09", ("A", 0.3m), ("C", 0.7m))
            : Shares("2021-04-09", ("A", 6), ("C", 70));
        EngineRun RunWith(SuppliedBasket basket) =>
            Market(Weights("2021-04-01", ("A", 0.5m), ("B", 0.5m)), basket)
                .Action("2021-04-07", "A", ActionType.Split, ratio: 2)
                .From("2021-04-07", "A", 50)
                .From("2021-04-08", "C", 11)
                .From("2021-04-12", "A", 55)
                .Run(Supplied);

        var announced = RunWith(coming with { Announced = Day("2021-04-06") });
        var unannounced = RunWith(coming);

        Assert.Empty(announced["2021-04-05"].After.ProFormas);
        Assert.Equal(
            ["A", "C"],
            Assert.Single(announced["2021-04-06"].After.ProFormas).Basket.Holdings.Select(holding => holding.Id)
        );
        Assert.Equal(unannounced.Days.Select(day => day.Level.Levels), announced.Days.Select(day => day.Level.Levels));
        Assert.Equal(unannounced["2021-04-09"].After.Basket.Holdings, announced["2021-04-09"].After.Basket.Holdings);
    }

    [Fact]
    public void Screens_caps_and_currency_apply_to_a_basket()
    {
        var run = Market(Weights("2021-04-01", ("A", 0.6m), ("B", 0.2m), ("C", 0.1m), ("D", 0.1m)))
            .Stock("D", 5, sector: "Tobacco", member: false)
            .Detail("B", "currency", "EUR")
            .Add(new FxRate(Day("2021-04-01"), "EUR", 0.8m), new FxRate(Day("2021-04-08"), "EUR", 0.5m))
            .Run(
                "{extends: supplied, screens: [require: {value: sector, none_of: [Tobacco]}], constrain: [cap: "
                    + "{max: 40%}]}"
            );

        Assert.Equal([0.4, 0.4, 0.2], run.Weights("2021-04-01").Values.Select(weight => Math.Round(weight, 12)));
        AssertNear(100 * (1 + (0.4m * 0.6m)), run.Level("2021-04-08"));
    }

    [Fact]
    public void A_security_with_no_close_stops_its_day_but_not_its_pro_forma()
    {
        var market = Market(
            Weights("2021-04-01", ("A", 1)),
            Weights("2021-04-09", ("A", 0.5m), ("NEW", 0.5m)) with
            {
                Announced = Day("2021-04-06"),
            }
        );

        AssertRefused(() => market.Run(Supplied), "2021-04-09", "NEW", "if_unpriced");
        var lenient = market.Run("{extends: supplied, weigh: [supplied: {if_unpriced: leave_out}]}");
        Assert.Equal(1, lenient.WeightsAfter("2021-04-09")["A"]);
        Assert.Contains(lenient["2021-04-09"].Determinations.OfType<NoticeGiven>(), notice =>
            notice.Text.Contains("leaves out NEW")
        );
        AssertNear(0.5, market.From("2021-04-09", "NEW", 20).Run(Supplied).WeightsAfter("2021-04-09")["NEW"]);
    }

    [Fact]
    public void A_security_that_ended_before_its_basket_stops_the_day()
    {
        var market = Market(Weights("2021-04-01", ("A", 1)), Weights("2021-04-09", ("A", 0.5m), ("B", 0.5m)))
            .Action("2021-04-07", "B", ActionType.Delisting);

        AssertRefused(() => market.Run(Supplied), "B (its delisting went ex on 2021-04-07)");
    }

    [Fact]
    public void A_basket_of_a_closed_day_is_taken_at_the_next_close_in_that_days_shares()
    {
        var run = Market(Shares("2021-04-01", ("B", 1)), Shares("2021-04-10", ("A", 3)))
            .Action("2021-04-12", "A", ActionType.Split, ratio: 2)
            .From("2021-04-12", "A", 50)
            .Run(Supplied);

        Assert.Equal("B", Assert.Single(run["2021-04-12"].AtClose().Basket.Holdings).Id);
        Assert.Equal(6, Assert.Single(run["2021-04-12"].After.Basket.Holdings).Shares);
    }

    [Fact]
    public void A_later_base_date_takes_the_basket_as_it_has_drifted()
    {
        var market = Market(Weights("2021-04-01", ("A", 0.5m), ("B", 0.5m))).From("2021-04-06", "A", 300);

        AssertNear(0.75, market.Run(Supplied, "2021-04-08").Weights("2021-04-08")["A"]);
    }

    [Fact]
    public void A_schedule_goes_back_to_the_latest_baskets_weights()
    {
        var run = Market(
                Weights("2021-04-01", ("A", 0.5m), ("B", 0.5m)),
                Weights("2021-04-13", ("A", 0.2m), ("B", 0.4m), ("C", 0.4m))
            )
            .From("2021-04-14", "A", 300)
            .Action("2021-04-15", "C", ActionType.Delisting)
            .Run(
                "{extends: supplied, schedule: {months: [4], implementation: third friday, reference: second friday}}"
            );

        AssertNear(1.0 / 3, run.WeightsAfter("2021-04-16")["A"]);
    }

    [Fact]
    public void A_basket_that_trades_most_of_the_index_is_doubted_on_its_own_day()
    {
        var market = Market(
            Weights("2021-04-01", ("A", 0.5m), ("B", 0.5m)),
            Weights("2021-04-09", ("A", 0.4m), ("C", 0.6m)) with
            {
                Announced = Day("2021-04-06"),
            }
        );
        var calculator = new Calculator(
            new IndexTerms(SmallMarket.Rulebook(Supplied, "2021-04-01").Rulebook),
            SmallMarket.MarketOf(market.Facts)
        );

        var doubt = Assert.Single(
            calculator.Run(IndexState.Empty, Day("2021-04-16")).SelectMany(day => calculator.Doubts(day)),
            each => each.Kind == DoubtKind.BasketTurnover
        );

        Assert.Equal((Day("2021-04-09"), 6000m), (doubt.Date, doubt.ImpactBp));
    }

    [Theory]
    [InlineData("{extends: supplied, between_reviews: {follow_deletions: true}}", "Only a new basket")]
    [InlineData("{extends: supplied, index_shares: implementation_close}", "own day's close")]
    [InlineData("{extends: supplied, versions: [{from: 2022-01-03, weigh: [equal]}]}", "every version")]
    [InlineData("{underlying: e, derived: {type: decrement, fee: 2%}, take_over: {divisor: 2}}", "only a history")]
    public void What_a_supplied_basket_cannot_honour_is_refused(string yaml, string says) =>
        AssertRefused(() => RulebookFile.Parse(yaml, "test.yaml"), says);

    internal static SuppliedBasket Weights(string date, params (string Id, decimal Amount)[] lines) =>
        new(
            Day(date),
            SmallMarket.Universe,
            BasketTerms.Weight,
            [.. lines.Select(line => new BasketLine(line.Id, line.Amount))]
        );

    internal static SuppliedBasket Shares(string date, params (string Id, decimal Amount)[] lines) =>
        Weights(date, lines) with
        {
            Terms = BasketTerms.Shares,
        };

    private static SmallMarket Market(params SuppliedBasket[] baskets) =>
        new SmallMarket("2021-04-01", "2021-04-16").Stock("A", 100).Stock("B", 50).Stock("C", 10).Add(baskets);
}
