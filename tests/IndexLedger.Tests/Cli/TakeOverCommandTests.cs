using IndexLedger.Engine.Facts;

namespace IndexLedger.Tests.Cli;

public class TakeOverCommandTests(TestPostgres postgres)
{
    private const string Files =
        "date,id,close\n2024-04-01,A,50\n2024-04-01,B,30\n2024-04-02,A,54\n2024-04-02,B,30\n\n"
        + "date,basket,id,shares\n2024-04-01,u,A,1\n2024-04-01,u,B,1\n\n"
        + "date,series,level\n2023-12-29,PR,250\n2024-03-28,PR,300\n2024-04-01,PR,320\n2024-04-02,PR,1\n"
        + "2024-03-28,TR,900\n2024-04-01,TR,960\n2024-03-28,OLD,300\n2024-04-01,NEW,320";

    private static readonly string[] Create = ["index", "create", "x", "--rulebook", "supplied", "--universe", "u"];

    [Theory, InlineData(true), InlineData(false)]
    public async Task Levels_and_performance_run_through_the_take_over(bool givesDivisor)
    {
        using var folder = new ScratchFolder();
        using var ledger = await FileLedger.NewAsync(postgres);
        var cli = ledger.Cli;
        await ledger.ImportAsync(Files);
        string[] divisor = givesDivisor ? ["--divisor", "0.25"] : [];

        await cli.RunAsync([
            .. Create,
            .. divisor,
            "--history",
            "PR",
            "--total-return-history",
            "TR",
            "--net-return-value",
            "800",
        ]);
        await cli.RunAsync("calculate", "x");

        string reader = (await cli.RunAsync("user", "add", "fund-1", "--role", "reader")).Trim();
        var levels = await cli.RowsAsync("levels", "x", "--key", reader);
        string[] columns = ["price_return", "total_return", "net_return", "inherited", "back_tested"];
        Assert.Equal(
            ["250,,,true,false", "300,900,,true,false", "320,960,800,false,true", "336,1008,840,false,true"],
            levels.Select(row => string.Join(',', columns.Select(column => row[column])))
        );
        var yearToDate = (await cli.RowsAsync("performance", "x", "--on", "2024-04-02")).Single(row =>
            row["period"] == "Year to date"
        );
        AssertNear((336.0 / 250) - 1, yearToDate.Number("price_return"));
        Assert.Equal(("", "true"), (yearToDate["total_return"], yearToDate["includes_inherited"]));
        Assert.Equal("320", (await cli.RowsAsync("index", "list"))[0]["base_value"]);

        var amended = await cli.TryAsync(
            "index",
            "amend",
            "x",
            "--rulebook",
            "supplied",
            "--from",
            "2024-05-01",
            "--reason",
            "none",
            "--dry-run"
        );
        Assert.Equal(0, amended.Code);
        Assert.DoesNotMatch("take.over|base.value", amended.Output + amended.Messages);
        AssertSays(await cli.RunAsync("verify"), "Verified");
    }

    [Fact]
    public async Task A_start_that_would_not_go_on_from_the_history_is_refused()
    {
        using var ledger = await FileLedger.NewAsync(postgres);
        await ledger.ImportAsync(Files);
        (string Options, string Says)[] refused =
        [
            ("--history PR --divisor 2.5", "PR has 320 on 2024-04-01"),
            ("--history PR --base-value 100", "would start from 100"),
            ("--history OLD", "no level on the base date"),
            ("--history OLD --base-value 100", "OLD has 300 on 2024-03-28"),
            ("--history NEW", "no history to carry"),
            ("--history PX", "There is no series 'PX'"),
            ("--divisor 0.25 --base-value 321", "give a level of 320"),
            ("--divisor 0", "above 0"),
        ];

        foreach (var (options, says) in refused)
            await ledger.Cli.AssertFailsAsync(1, [.. Create, .. options.Split(' ')], says);

        Assert.Empty(await ledger.Cli.RowsAsync("index", "list"));
    }
}
