using IndexLedger.Engine.Facts;

namespace IndexLedger.Tests.Cli;

public class ClientKeyTests(TestPostgres postgres)
{
    private const string Market =
        "date,id,close\n2024-04-01,A,50\n2024-04-01,B,30\n\n"
        + "date,basket,id,weight\n2024-04-01,u,A,0.5\n2024-04-01,u,B,0.5";

    private const string Coming = "date,id,weight\n2024-04-02,A,0.7\n2024-04-02,B,0.3";

    [Fact]
    public async Task A_submitted_basket_holds_its_day_until_an_operator_accepts_it()
    {
        using var ledger = await FileLedger.NewAsync(postgres);
        var (cli, key) = (ledger.Cli, await StartAsync(ledger));

        await cli.RunAsync(
            "basket",
            "submit",
            "x",
            ledger.Write(Coming.Replace("0.7", "0.6").Replace("0.3", "0.4"))[0],
            "--key",
            key
        );
        await cli.RunAsync("basket", "submit", "x", ledger.Write(Coming)[0], "--key", key);
        await ledger.ImportAsync("date,id,close\n2024-04-02,A,51\n2024-04-02,B,30.3");

        var waiting = Assert.Single(await cli.RowsAsync("inbox", "list"));
        Assert.Equal(("2", "fund-1"), (waiting["item"], waiting["supplier"]));
        Assert.Single(await cli.RowsAsync("basket", "list"));
        AssertSays(await cli.RunAsync("inbox", "show", "2"), "the weight of A", "0.7");
        await cli.AssertFailsAsync(1, ["publish", "x"], "Inbox item 2");

        await cli.RunAsync("inbox", "accept", "2", "--reason", "as agreed");
        await cli.RunAsync("publish", "x");
        AssertNear(
            0.7,
            (await cli.RowsAsync("constituents", "x", "--on", "2024-04-02", "--next-open"))[0].Number("weight")
        );
    }

    [Fact]
    public async Task It_submits_only_coming_baskets_and_only_for_its_own_index()
    {
        using var ledger = await FileLedger.NewAsync(postgres);
        var (cli, key) = (ledger.Cli, await StartAsync(ledger));
        await cli.RunAsync("index", "create", "other", "--rulebook", "supplied", "--universe", "u");
        string position = await cli.PositionAsync();
        (string Index, string File, string Says)[] refused =
        [
            ("other", Coming, "only for x"),
            ("unknown", Coming, "only for x"),
            ("x", Coming.Replace("04-02", "04-01"), "published through 2024-04-01"),
            ("x", "date,basket,id,weight\n2024-04-02,v,A,1", "follows the basket u"),
            ("x", "date,id,close\n2024-04-02,A,1", "needs a column weight"),
            ("x", Coming.Replace("0.7", "0.6"), "add up to 0.9"),
        ];

        foreach (var (index, file, says) in refused)
            await cli.AssertFailsAsync(1, ["basket", "submit", index, ledger.Write(file)[0], "--key", key], says);

        string[][] others =
        [
            ["position"],
            ["levels", "x"],
            ["index", "list"],
            ["import", ledger.Write(Market)[0]],
            ["inbox", "list"],
            ["verify"],
            ["rebuild"],
            ["basket", "list"],
        ];
        foreach (string[] command in others)
            await cli.AssertFailsAsync(1, [.. command, "--key", key], "can only run");

        await cli.AssertFailsAsync(1, ["user", "add", "fund-2", "--role", "client"], "indices");
        Assert.Equal(position, await cli.PositionAsync());
    }

    [Fact]
    public async Task Accepting_an_earlier_submission_does_not_undo_a_later_one()
    {
        using var ledger = await FileLedger.NewAsync(postgres);
        var (cli, key) = (ledger.Cli, await StartAsync(ledger));
        const string Earlier = "date,id,weight\n2024-04-02,A,1\n2024-04-09,B,1";
        await cli.RunAsync("basket", "submit", "x", ledger.Write(Earlier)[0], "--key", key);
        await cli.RunAsync("basket", "submit", "x", ledger.Write(Coming)[0], "--key", key);

        await cli.RunAsync("inbox", "accept", "2", "--reason", "as agreed");
        await cli.RunAsync("inbox", "accept", "1", "--reason", "as agreed");

        Assert.Equal(2, (await cli.RowsAsync("basket", "show", "u", "--on", "2024-04-02")).Count);
        Assert.Equal("B", Assert.Single(await cli.RowsAsync("basket", "show", "u"))["id"]);
    }

    [Fact]
    public async Task A_day_that_another_index_of_the_baskets_has_published_takes_no_submission()
    {
        using var ledger = await FileLedger.NewAsync(postgres);
        var (cli, key) = (ledger.Cli, await StartAsync(ledger));
        await cli.RunAsync("index", "create", "other", "--rulebook", "supplied", "--universe", "u");
        await ledger.ImportAsync("date,id,close\n2024-04-02,A,51\n2024-04-02,B,30.3");
        await cli.RunAsync("calculate", "other");

        string[] submit = ["basket", "submit", "x", ledger.Write(Coming)[0], "--key", key];
        await cli.AssertFailsAsync(1, submit, "the basket u is published through 2024-04-02");
    }

    private static async Task<string> StartAsync(FileLedger ledger)
    {
        await ledger.ImportAsync(Market);
        await ledger.PublishAsync("supplied");
        return (await ledger.Cli.RunAsync("user", "add", "fund-1", "--role", "client", "--index", "x")).Trim();
    }
}
