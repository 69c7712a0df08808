using System.Text.Json;
using IndexLedger.Files.Reports;

namespace IndexLedger.Tests.Cli;

public sealed class CommandLineTests(TestPostgres postgres, DemoLedger demoLedger) : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("level", "level")]
    [InlineData("levels x --from 03/04/2021", "not a date")]
    [InlineData("levels x --format xml", "table, csv, json")]
    [InlineData("levels x --known-at yesterday", "neither a position")]
    [InlineData("constituents x", "--on")]
    [InlineData("calculate", "--all")]
    [InlineData("rebuild --known-at 5", "for queries")]
    public Task Wrong_usage_exits_with_2(string command, string message) =>
        new Executable("--data", folder.Path).AssertFailsAsync(2, command.Split(' '), message);

    [Fact]
    public async Task A_database_that_does_not_answer_exits_with_3_and_keeps_its_password()
    {
        var outcome = await new Executable("--database", $"Host={folder.Path};Username=u;Password=s3cret").TryAsync(
            "position"
        );
        Assert.Equal(3, outcome.Code);
        AssertSays(outcome.Messages, "unavailable");
        Assert.DoesNotContain("s3cret", outcome.Messages);
    }

    [Fact]
    public async Task A_refused_import_records_nothing_even_of_its_good_files()
    {
        var cli = await Executable.OnNewDatabaseAsync(postgres);
        folder.Write("good.csv", "date,id,close\n2021-03-19,A,10");
        folder.Write("bad.csv", "date,id,close\n2021-03-22,A,10\n2021-03-23,A,ten");
        await cli.AssertFailsAsync(1, ["import", folder.Path], "bad.csv, line 3, column close: 'ten' is not a number");
        Assert.Equal("0", await cli.PositionAsync());
    }

    [Fact]
    public async Task Rows_in_any_order_give_the_same_output_and_a_second_import_records_nothing()
    {
        FactFiles.Write(Simulated.Market(seed: 9, companies: 80), folder["ordered"]);
        foreach (string file in Directory.GetFiles(folder["ordered"]))
        {
            string[] lines = File.ReadAllLines(file);
            new Random(9).Shuffle(lines.AsSpan(1));
            folder.Write($"shuffled/{Path.GetFileName(file)}", string.Join('\n', lines));
        }

        var results = await Task.WhenAll(RunAsync("ordered", "shuffled"), RunAsync("shuffled", "ordered"));
        Assert.Equal(results[0], results[1]);
        using var levels = JsonDocument.Parse(results[0]);
        Assert.Equal(100, levels.RootElement[0].GetProperty("price_return").GetDecimal());

        async Task<string> RunAsync(string first, string second)
        {
            string database = await postgres.NewLedgerDatabaseAsync();
            var cli = new InProcess("--database", database);
            await cli.RunAsync("import", folder[first]);
            await cli.RunAsync(
                "index",
                "create",
                "m",
                "--rulebook",
                "sp-500-momentum",
                "--universe",
                "simulated",
                "--base-date",
                "2020-03-20"
            );
            await cli.RunAsync("calculate", "m");
            string position = await cli.PositionAsync();
            await cli.RunAsync("import", folder[second]);
            Assert.Equal(position, await cli.PositionAsync());
            return await new Executable("--database", database).RunAsync("levels", "m", "--format", "json");
        }
    }

    [Fact]
    public async Task A_long_case_is_trimmed_in_a_table_and_a_ruling_is_rescinded_by_its_case()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(new SmallMarket("2021-04-01", "2021-04-30").Stock("A", 100).Facts);
        await ledger.CreateAsync("e", SmallMarket.Rulebook("extends: equal-weight", "2021-04-01"));
        await ledger.CalculateAsync();
        await ledger.ImportAsync("ex_date,id,type,amount\n2021-04-05,A,dividend,1", "late");
        var cli = new InProcess("--database", ledger.Database);

        string table = await cli.RunAsync("case", "show", "1");
        AssertSays(table, "of 20 days", "2021-04-05", "2021-04-30");
        Assert.DoesNotContain("2021-04-15", table);
        Assert.Equal(20, (await cli.RowsAsync("case", "show", "1")).Count);

        await cli.RunAsync("index", "cease", "e", "--on", "2021-05-05", "--reason", "no users");
        await ledger.VoteAsync(2, approves: true);
        await cli.RunAsync("propose", "rescind", "e", "--case", "2", "--reason", "a user was found");
        AssertSays(
            (await ledger.VoteAsync(3, approves: true)).Notice,
            "rescind the ruling of case 2, which was to cease"
        );
    }

    [Fact]
    public async Task Commands_at_once_share_the_embedded_server_and_the_last_stops_it()
    {
        var cli = new Executable("--data", folder["data"]);
        await Task.WhenAll(
            Enumerable
                .Range(0, 4)
                .Select(at => cli.RunAsync("import", folder.Write($"{at}.csv", $"date,id,close\n2021-03-19,S{at},10")))
        );
        Assert.Null(
            IndexLedger.Database.PidFile.Read(IndexLedger.Database.ClusterFolder.Prepare(folder["data"]).PidFile)
        );
        Assert.Equal("8", await cli.PositionAsync());
    }

    [Fact]
    public async Task The_demo_keeps_to_its_own_ledger_and_the_commands_that_it_suggests_work()
    {
        var demo = await demoLedger.BuildAsync();
        AssertSays(demo.Output + demo.Messages, "simulated", "momentum");
        Assert.Equal("0", await new InProcess("--data", demoLedger.DataFolder).PositionAsync());

        var suggested = demo
            .Messages.Split('\n')
            .Select(line => line.Split('#')[0].Trim())
            .Where(line => line.StartsWith("indexledger ", StringComparison.Ordinal) && !line.Contains("demo"))
            .ToList();
        Assert.NotEmpty(suggested);
        foreach (string line in suggested)
            Assert.NotEmpty(await new InProcess("--data", demoLedger.LedgerFolder).RunAsync(line.Split(' ')[1..]));
    }
}
