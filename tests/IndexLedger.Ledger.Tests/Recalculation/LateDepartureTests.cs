using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Tests.Recalculation;

/// <summary>
/// A, B and C at equal weight. The review takes April 9's data for April 16, and C turns out to have left before then.
/// </summary>
public class LateDepartureTests(TestPostgres postgres)
{
    private const string Rules = """
        extends: equal-weight
        schedule: {months: [4], implementation: third friday, reference: second friday}
        index_shares: reference_close
        between_reviews: {follow_deletions: true}
        """;

    public static TheoryData<string, string, string, bool> Departures =>
        new()
        {
            { "delisting", "2021-04-07", "sp", true },
            { "delisting", "2021-04-13", "sp", false },
            { "removal", "2021-04-07", "sp", false },
            { "removal", "2021-04-16", "sp", true },
            { "merger", "2021-04-07", "msci", true },
            { "merger", "2021-04-13", "msci", true },
            { "merger", "2021-04-13", "morningstar", true },
            { "successor", "2021-04-07", "sp", true },
            { "successor", "2021-04-13", "sp", false },
        };

    [Theory, MemberData(nameof(Departures))]
    public async Task A_kept_review_does_not_bring_back_what_had_left(
        string kind,
        string date,
        string treatment,
        bool restate
    )
    {
        // The acquirer B and the successor D both split between the deal and the review's close.
        var market = new SmallMarket("2021-04-01", "2021-04-30")
            .Stock("A", 100)
            .Stock("B", 50)
            .Stock("C", 20)
            .Stock("D", 10, member: false)
            .Action("2021-04-15", "B", ActionType.Split, ratio: 2)
            .From("2021-04-15", "B", 25)
            .Action("2021-04-15", "D", ActionType.Split, ratio: 2)
            .From("2021-04-15", "D", 5);
        Fact[] late = kind switch
        {
            "delisting" => [new CorporateAction(Day(date), "C", ActionType.Delisting)],
            "merger" => [new CorporateAction(Day(date), "C", ActionType.Merger, Ratio: 0.3m, Other: "B")],
            "successor" =>
            [
                new CorporateAction(Day(date), "C", ActionType.Successor, Ratio: 2, Other: "D"),
                new MemberAdded(Day(date), "u", "D"),
            ],
            _ => [new MemberRemoved(Day(date), "u", "C", Day("2021-04-01"))],
        };
        string rules = $"{Rules}\ncorporate_actions: {treatment}";
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(market.Facts);
        await ledger.CreateAsync("e", SmallMarket.Rulebook(rules, "2021-04-01"));
        await ledger.CalculateAsync("2021-04-20");

        await ledger.CorrectAsync(late);
        await ledger.VoteAsync(1, restate);
        await ledger.CalculateAsync();

        var held = (await ledger.RowsAsync(new ConstituentsQuery("e", Day("2021-04-30")))).ToDictionary(
            row => row["id"],
            row => row.Number("weight")
        );
        var hadItBeenKnown = market.Add(late).Run(rules).Weights("2021-04-30");
        Assert.DoesNotContain("C", held.Keys);
        Assert.Equal(hadItBeenKnown.Keys.Order(), held.Keys.Order());
        foreach (var (id, weight) in hadItBeenKnown)
            AssertNear(weight, held[id], 1e-9, id);
        Assert.Null((await ledger.VerifyAsync()).Fault);
    }

    [Theory, InlineData("reference_close", "2021-04-07"), InlineData("implementation_close", "2021-04-13")]
    public async Task The_constraints_hold_again_on_what_is_left(string indexShares, string delisted)
    {
        // With D, A is capped at 25% and the others share the rest. Without it all four must be at the cap.
        var market = new SmallMarket("2021-04-01", "2021-04-30").Stock("A", 1000).From("2021-04-20", "A", 1200);
        foreach (string id in new[] { "B", "C", "D", "E" })
            market.Stock(id, 100);
        string rules = $$$"""
            {{{Rules.Replace("reference_close", indexShares)}}}
            weigh: [{proportional: {to: [float_cap]}}]
            constrain: [{cap: {max: 25%}}]
            """;
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(market.Facts);
        await ledger.CreateAsync("e", SmallMarket.Rulebook(rules, "2021-04-01"));
        await ledger.CalculateAsync();

        await ledger.CorrectAsync(new CorporateAction(Day(delisted), "D", ActionType.Delisting));
        await ledger.ApproveAllAsync();

        var held = await ledger.RowsAsync(new ConstituentsQuery("e", Day("2021-04-19")));
        Assert.Equal(["A", "B", "C", "E"], held.Select(row => row["id"]).Order());
        Assert.All(held, row => AssertNear(0.25, row.Number("weight"), 1e-9));
        AssertNear(105, (await ledger.LevelsAsync("e"))["2021-04-30"].PriceReturn);
        Assert.Null((await ledger.VerifyAsync()).Fault);
    }

    [Theory]
    [InlineData("implementation_close", "msci", "B")]
    [InlineData("implementation_close", "morningstar", "B")]
    [InlineData("reweighed_at_implementation", "morningstar", "B")]
    [InlineData("implementation_close", "marketgrader", "N")]
    public async Task A_late_merger_gives_what_it_would_have_given_where_shares_are_set_at_implementation(
        string indexShares,
        string treatment,
        string acquirer
    )
    {
        var market = new SmallMarket("2021-04-01", "2021-04-30").Stock("N", 100, member: false);
        foreach (string id in new[] { "A", "B", "C", "D", "E" })
            market.Stock(id, 100);
        string rules = $$$"""
            {{{Rules.Replace("reference_close", indexShares)}}}
            constrain: [{cap: {max: 30%}}]
            corporate_actions: {{{treatment}}}
            """;
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(market.Facts);
        await ledger.CreateAsync("e", SmallMarket.Rulebook(rules, "2021-04-01"));
        await ledger.CalculateAsync();

        var merger = new CorporateAction(Day("2021-04-13"), "E", ActionType.Merger, Ratio: 1, Other: acquirer);
        await ledger.CorrectAsync(merger);
        await ledger.ApproveAllAsync();

        var held = await ledger.RowsAsync(new ConstituentsQuery("e", Day("2021-04-30")));
        var hadItBeenKnown = market.Add(merger).Run(rules).Weights("2021-04-30");
        Assert.Equal(["A", "B", "C", "D"], held.Select(row => row["id"]).Order());
        Assert.All(held, row => AssertNear(hadItBeenKnown[row["id"]], row.Number("weight"), 1e-9, row["id"]));
    }
}
