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
}
