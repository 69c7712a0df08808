using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Checks;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Tests.Importing;

public class BasketCorrectionTests(TestPostgres postgres)
{
    private const string Header = "date,basket,id,weight,announced\n";
    private const string First = "2021-03-01,u,A,0.5,\n2021-03-01,u,B,0.5,\n";
    private const string Second = "2021-03-15,u,A,0.4,2021-03-10\n2021-03-15,u,C,0.6,2021-03-10\n";
    private const string Corrected = "2021-03-15,u,A,0.6,2021-03-10\n2021-03-15,u,D,0.4,2021-03-10\n";

    [Theory]
    [InlineData(Second, Corrected, "2021-03-31", "D joins")]
    [InlineData(Second, Corrected, "2021-03-12", "C leaves")]
    [InlineData("", Second, "2021-03-31", "comes late")]
    [InlineData("", "2021-03-01,u,A,0.9,\n2021-03-01,u,B,0.1,\n", "2021-03-31", "A from 0.5 to 0.9")]
    public async Task A_published_day_takes_a_reason_and_a_case_and_ends_as_if_right_at_first(
        string was,
        string now,
        string published,
        string says
    )
    {
        await using var ledger = await StartAsync(First + was, published);

        await AssertRefusedAsync(() => ledger.ImportAsync(Header + now), "--reason", says);
        await ledger.ImportAsync(Header + now, "the client's mistake");
        Assert.Single(await ledger.CasesAsync());
        await ledger.ApproveAllAsync();
        await ledger.CalculateAsync();

        await using var fresh = await StartAsync(
            now.StartsWith("2021-03-01", StringComparison.Ordinal) ? now : First + now,
            through: null
        );
        Assert.Equal(await fresh.LevelsAsync("x"), await ledger.LevelsAsync("x"));
        Assert.Null((await ledger.VerifyAsync()).Fault);
    }

    [Fact]
    public async Task A_review_is_moved_by_correcting_its_basket()
    {
        await using var ledger = await StartAsync(First + Second, "2021-03-08");
        var move = Propose.Move(Day("2021-03-15"), Day("2021-03-16"), null);

        await AssertRefusedAsync(() => ledger.ProposeAsync("x", move), "import it under the new one");
    }

    [Fact]
    public async Task A_corrected_close_leaves_the_shares_that_funds_traded_to()
    {
        await using var ledger = await StartAsync(First + Second, "2021-03-31");
        var query = new ConstituentsQuery("x", Day("2021-03-16"));
        var before = await ledger.RowsAsync(query);

        await ledger.CorrectAsync(MovingMarket.Times(1.05m, "C", "2021-03-15"));
        await ledger.ApproveAllAsync();

        Assert.Equal(before.Select(row => row["shares"]), (await ledger.RowsAsync(query)).Select(row => row["shares"]));
        Assert.Null((await ledger.VerifyAsync()).Fault);
    }

    [Fact]
    public async Task A_basket_that_comes_after_its_announcement_needs_no_reason_and_shows_from_the_next_close()
    {
        await using var ledger = await StartAsync(First, "2021-03-11");

        await ledger.ImportAsync(Header + Second);
        Assert.Equal(1, (await ledger.ImportAsync(Header + Second)).Result.Unchanged);
        await ledger.CalculateAsync("2021-03-12");

        var proForma = Csv.Parse(await ledger.CsvAsync(new ReviewQuery("x", Day("2021-03-15")), TestLedger.Reader));
        Assert.Equal([("A", 0.4), ("C", 0.6)], proForma.Select(row => (row["id"], row.Number("weight"))));
        Assert.Empty(await ledger.CasesAsync());
    }

    [Theory, InlineData("2021-03-12"), InlineData("2021-03-31")]
    public async Task A_withdrawn_basket_is_never_held(string published)
    {
        await using var ledger = await StartAsync(First + Second, published);
        var selector = new FactSelector(FactKind.Baskets, "u", Day("2021-03-15"));

        await ledger.Session.SendAsync<Recorded<ImportResult>>(
            new WithdrawFacts(TestLedger.Operator, selector, Stated: null, "called off"),
            durable: true
        );
        await ledger.Session.AssessAsync();
        await ledger.ApproveAllAsync();
        await ledger.CalculateAsync();

        await using var fresh = await StartAsync(First, through: null);
        Assert.Equal(await fresh.LevelsAsync("x"), await ledger.LevelsAsync("x"));
        Assert.Single(await ledger.RowsAsync(new ReviewsQuery("x")));
    }

    [Fact]
    public async Task Unknown_and_ended_securities_and_unusual_turnover_are_found()
    {
        await using var ledger = await StartAsync(First, "2021-03-05");
        await ledger.ImportAsync("ex_date,id,type\n2021-03-10,J,delisting");

        var imported = await ledger.ImportAsync(
            Header + "2021-04-20,u,A,0.2,\n2021-04-20,u,J,0.4,\n2021-04-20,u,ZZ,0.4,"
        );

        var listed = await ledger.TextAsync(new FindingsQuery(From: Day("2021-04-20")));
        foreach (
            string text in new[] { string.Join('\n', imported.Result.Findings.Select(finding => finding.Text)), listed }
        )
        {
            AssertSays(
                text,
                "ZZ is in the basket u of 2021-04-20, but",
                "J is in the basket u of 2021-04-20, but its delisting",
                "turnover of 80%"
            );
        }
    }

    [Fact]
    public async Task An_amendment_to_other_baskets_says_when_it_takes_the_first()
    {
        await using var ledger = await StartAsync(First + "2021-03-01,v,C,1,\n", "2021-03-05");
        string rulebook = (await IndexRecord.GetAsync(await ledger.ViewAsync(), "x")).Created.Rulebook;

        await ledger.ProposeAsync(
            "x",
            new Amendment(Day("2021-03-10"), "test.yaml", rulebook.Replace("universe: u", "universe: v"))
        );

        AssertSays(await ledger.TextAsync(new CaseQuery(1)), "keeps its present holdings until the next basket v");
    }

    private async Task<TestLedger> StartAsync(string baskets, string? through)
    {
        var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(MovingMarket.Make().Facts);
        await ledger.ImportAsync(Header + baskets);
        await ledger.CreateAsync("x", RulebookFile.Parse("{extends: supplied, universe: u}", "test.yaml"));
        await ledger.CalculateAsync(through);
        return ledger;
    }
}
