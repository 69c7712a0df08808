using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Levels;

namespace IndexLedger.Engine.Tests.Actions;

/// <summary>A, B and C are worth 8,000, 1,000 and 1,000. N, worth 1,000, enters the universe on April 6.</summary>
public class JoinerTests
{
    private const string Enters = "2021-04-06";
    private const string Screened = "{extends: cap-weighted, screens: [{require: {value: sector, none_of: [Energy]}}]}";

    private readonly SmallMarket market = new SmallMarket("2021-04-01", "2021-04-12")
        .Stock("A", 80, 100)
        .Stock("B", 10, 100)
        .Stock("C", 10, 100)
        .Stock("N", 10, 100, member: false)
        .Add(new MemberAdded(Day(Enters), "u", "N"));

    [Theory]
    [InlineData("{extends: cap-weighted, constrain: [{cap: {max: 50%}}]}", 0.2)]
    [InlineData("{extends: cap-weighted, constrain: [{optimise: {caps: [{max: 50%}]}}]}", 0.2)]
    [InlineData("{extends: price-weighted, constrain: [{cap: {max: 50%}}]}", 0.2)]
    [InlineData("{extends: cap-weighted, weigh: [{proportional: {to: [float_cap]}}]}", 1 / 11.0)]
    public void A_joiner_comes_in_on_the_scale_of_the_uncapped_holdings(string rulebook, double weight)
    {
        var weights = market.Run(rulebook).Weights(Enters);
        AssertNear(weight, weights["N"], 1e-9);
        AssertNear(weights["B"], weights["N"], 1e-9);
    }

    [Fact]
    public void One_that_fails_a_screen_stays_out_and_explain_says_why()
    {
        var run = market.Detail("N", "sector", "Energy").Run(Screened);
        Assert.DoesNotContain("N", run.Weights("2021-04-12").Keys);
        var cause = Assert.Single(Attribution.Of(run[Enters]), part => part.Security == "N");
        AssertSays(cause.Detail, "does not join", "sector is Energy");
    }

    [Fact]
    public void One_that_passes_joins() => AssertNear(1 / 11.0, market.Run(Screened).Weights(Enters)["N"]);

    [Fact]
    public void One_that_waits_for_a_close_is_screened_when_it_has_one()
    {
        var run = market
            .Detail("N", "sector", "Energy")
            .From("2021-04-01", "N", null)
            .From("2021-04-08", "N", 10)
            .Run(Screened);
        Assert.Equal("A 100×80, B 100×10, C 100×10", run["2021-04-12"].After.Holdings());
    }

    [Fact]
    public void One_that_enters_between_a_reviews_two_dates_is_in_its_basket()
    {
        var run = market.Run(
            "{extends: cap-weighted, schedule: {months: [4], implementation: second friday, reference: first monday}}"
        );
        AssertNear(1 / 11.0, run.Weights("2021-04-12")["N"]);
    }

    [Fact]
    public void One_that_the_committee_forced_out_stays_out()
    {
        var last = RunWith(new Forcing(Day("2021-04-05"), "N", In: false));
        Assert.Null(last.After.Basket.Find("N"));
    }

    [
        Theory,
        InlineData("reference_close"),
        InlineData("implementation_close"),
        InlineData("reweighed_at_implementation")
    ]
    public void One_that_enters_between_a_reviews_two_dates_comes_under_its_cap(string indexShares)
    {
        var run = market
            .Add(new ShareCount(Day("2021-04-01"), "N", 10_000))
            .Run(
                $$$"""
                extends: cap-weighted
                schedule: {months: [4], implementation: second friday, reference: first monday}
                constrain: [{cap: {max: 40%}}]
                index_shares: {{{indexShares}}}
                """
            );
        AssertNear(0.4, run.WeightsAfter("2021-04-09")["N"], 1e-9);
    }

    [Fact]
    public void One_that_is_forced_in_on_the_day_it_ends_brings_no_loss()
    {
        market.Action(Enters, "N", ActionType.Bankruptcy, price: 0);
        Assert.Equal(100, RunWith(new Forcing(Day(Enters), "N", In: true)).Level.Levels.PriceReturn);
    }

    [Fact]
    public void One_that_takes_a_new_id_as_it_enters_joins_that_day()
    {
        market
            .Stock("OLD", 20, 50, member: false)
            .From("2021-04-01", "N", null)
            .From(Enters, "N", 10)
            .Action(Enters, "OLD", ActionType.Successor, ratio: 2, other: "N");
        AssertNear(1 / 11.0, market.Run("extends: cap-weighted").Weights(Enters)["N"]);
    }

    [Fact]
    public void A_succession_in_the_pro_forma_does_not_make_a_capped_holding_the_scale()
    {
        market.Action("2021-04-05", "C", ActionType.Successor, ratio: 1, other: "S").From("2021-04-05", "S", 11);
        var run = market.Run(
            """
            extends: cap-weighted
            schedule: {months: [4], implementation: first monday, reference: first thursday}
            index_shares: implementation_close
            constrain:
              - concentration: {single: {above: 55%, to: 50%}, large_above: 51%, together: {above: 99%, to: 95%}}
            """
        );

        // B and S, worth 2,100, are half of the index. So N's 1,000 adds 5/21 to it.
        AssertNear(5 / 26.0, run.Weights(Enters)["N"], 1e-9);
    }

    /// <returns>The day on which N enters.</returns>
    private IndexDay RunWith(Ruling ruling)
    {
        var rulebook = SmallMarket.Rulebook("extends: cap-weighted", "2021-04-01").Rulebook;
        var terms = new IndexTerms(rulebook, [ruling], read: _ => rulebook);
        return new Calculator(terms, SmallMarket.MarketOf(market.Facts)).Run(IndexState.Empty, Day(Enters)).Last();
    }
}
