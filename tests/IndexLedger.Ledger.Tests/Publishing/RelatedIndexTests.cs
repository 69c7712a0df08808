using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Tests.Publishing;

/// <summary>What an index learns from another. A, B, C and D are worth 400, 300, 200 and 100 million.</summary>
public sealed class RelatedIndexTests(TestPostgres postgres)
{
    private const string Base = "2021-04-01";
    private const string Review = "schedule: {months: [4], implementation: third friday, reference: second friday}";

    private readonly SmallMarket market = new SmallMarket(Base, "2021-04-30")
        .Stock("A", 400)
        .Stock("B", 300)
        .Stock("C", 200)
        .Stock("D", 100);

    [Theory, InlineData("rulings_from: parent", "B"), InlineData("", "A B")]
    public async Task A_ruling_reaches_an_index_that_takes_its_rulings_from_that_one(string setting, string held)
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(market.Facts);
        await ledger.CreateAsync("parent", SmallMarket.Rulebook(Largest(3), Base));
        await ledger.CreateAsync("child", SmallMarket.Rulebook($"{Largest(2)}\n{setting}", Base));
        await ledger.CalculateAsync("2021-04-05");

        var proposal = new Propose(
            TestLedger.Operator,
            "parent",
            new Forcing(Day("2021-04-07"), "A", In: false),
            "a test's ruling"
        );
        await ledger.Session.SendAsync<Recorded<Proposed>>(proposal);
        await ledger.ProposeAsync("parent", new Forcing(Day("2021-05-07"), "D", In: false));
        await ledger.ApproveAllAsync();
        var subscriber = Actor.Subscriber(new Licence([new Grant("child", Content.Constituents)]));
        var notices = Csv.Parse(await ledger.CsvAsync(new NoticesQuery("child"), subscriber));
        Assert.Equal(held == "B" ? ["2021-04-07"] : [], notices.Select(notice => notice["date"]));
        await ledger.CalculateAsync();

        Assert.Equal(held, await HeldAsync(ledger, "2021-04-07"));
        Assert.Equal(held == "B" ? "B C" : "A B", await HeldAsync(ledger, "2021-04-19"));
        Assert.Null((await ledger.VerifyAsync()).Fault);
    }

    [Fact]
    public async Task A_child_selects_from_the_review_that_its_parent_has_announced()
    {
        // A leaves the universe. The parent drops it at its review, at the same close as the child's.
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(market.Leaves("2021-04-06", "A").Facts);
        await ledger.CreateAsync(
            "parent",
            SmallMarket.Rulebook($"{Largest(3)}\nbetween_reviews: {{follow_deletions: false}}", Base)
        );
        await ledger.CreateAsync("child", SmallMarket.Rulebook(Largest(2), Base, universe: "index:parent"));
        await ledger.CalculateAsync();

        Assert.Equal("B C", await HeldAsync(ledger, "2021-04-19"));
        Assert.Null((await ledger.VerifyAsync()).Fault);
    }

    [Fact]
    public async Task A_change_of_members_announced_in_an_imported_file_counts_at_the_review()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(market.Facts);
        await ledger.ImportAsync($"universe,id,added,removed,announced\nu,A,{Base},2021-04-19,2021-04-08");
        await ledger.CreateAsync("child", SmallMarket.Rulebook(Largest(2), Base));
        await ledger.CalculateAsync("2021-04-09");
        await ledger.CalculateAsync();

        Assert.Equal("B C", await HeldAsync(ledger, "2021-04-19"));
        Assert.Null((await ledger.VerifyAsync()).Fault);
    }

    private static string Largest(int count) =>
        $"extends: equal-weight\n{Review}\nselect: [{{rank: {{by: float_cap}}}}, {{top: {{count: {count}}}}}]";

    private static async Task<string> HeldAsync(TestLedger ledger, string date)
    {
        var rows = await ledger.RowsAsync(new ConstituentsQuery("child", Day(date)));
        return string.Join(' ', rows.Select(row => row["id"]).Order());
    }
}
