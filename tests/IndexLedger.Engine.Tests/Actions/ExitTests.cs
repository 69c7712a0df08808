using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Tests.Actions;

/// <summary>What a holding is worth when it leaves. A and B weigh the same at 100, and A leaves on April 6.</summary>
public class ExitTests
{
    private const string Ex = "2021-04-06";
    private const string MarketGrader = "{extends: equal-weight, corporate_actions: marketgrader}";

    private readonly SmallMarket market = new SmallMarket("2021-04-05", "2021-04-08")
        .Stock("A", 100)
        .Stock("B", 100)
        .From(Ex, "A", null);

    [Fact]
    public void A_stated_price_counts_though_the_member_is_removed_that_day() =>
        Assert.Equal(
            [100, 100, 50.5, 50],
            CaseFiles.Run(CaseFiles.Read("bankruptcy-and-removal-one-day")).TotalReturns()
        );

    [Theory, MemberData(nameof(EveryTreatment))]
    public void A_stated_price_counts_under_every_treatment(string treatment, ActionType type)
    {
        var run = market
            .Action(Ex, "A", type, price: 20)
            .Run($"{{extends: equal-weight, corporate_actions: {treatment}}}");
        Assert.Equal([100, 60, 60, 60], run.TotalReturns());
    }

    public static MatrixTheoryData<string, ActionType> EveryTreatment =>
        new(
            ["sp", "msci", "morningstar", "fool", "marketgrader", "cap-weighted", "price-weighted"],
            [ActionType.Bankruptcy, ActionType.Delisting]
        );

    [Theory, InlineData(null, 110), InlineData("XNAS", 110), InlineData("XLON", 105)]
    public void Only_a_known_exchange_off_the_list_turns_a_deal_into_cash(string? exchange, double level)
    {
        if (exchange is not null)
            market.Detail("N", "exchange", exchange);
        market.From("2021-04-05", "N", 200).From("2021-04-07", "N", 220).From("2021-04-07", "B", 110);
        var run = market.Action(Ex, "A", ActionType.Merger, ratio: 0.5m, other: "N").Run(MarketGrader);
        Assert.Equal(level, run.TotalReturns()[^1]);
    }

    [Fact]
    public void The_cash_part_of_such_a_deal_keeps_its_cash_value()
    {
        // The deal is worth 125, of which 60% is shares. They leave at that part of the last close.
        market.Detail("N", "exchange", "XLON").From("2021-04-05", "N", 150);
        var run = market.Action(Ex, "A", ActionType.Merger, amount: 50, ratio: 0.5m, other: "N").Run(MarketGrader);
        Assert.Equal(105, run.TotalReturns()[^1]);
    }

    [Fact]
    public void Shares_issued_in_a_deal_do_not_get_a_dividend_that_has_gone_ex()
    {
        market
            .Action(Ex, "B", ActionType.SpecialDividend, amount: 20)
            .From(Ex, "B", 80)
            .Action(Ex, "A", ActionType.Merger, ratio: 1.25m, other: "B");
        var run = market.Run(
            "{extends: equal-weight, corporate_actions: {merger: take_the_deal, special_dividend: regular_dividend}}"
        );
        Assert.Equal(100, run.TotalReturns()[^1]);
    }
}
