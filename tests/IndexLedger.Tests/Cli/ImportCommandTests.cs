namespace IndexLedger.Tests.Cli;

public class ImportCommandTests(TestPostgres postgres)
{
    [Fact]
    public async Task A_refusal_names_the_option_that_settles_it_and_check_lists_what_the_import_found()
    {
        var cli = await InProcess.OnNewLedgerAsync(postgres);
        using var folder = new ScratchFolder();
        folder.Write("AAA.csv", "Kurse\nDatum;Kurs\n01.04.2021;100,5\n05.04.2021;50");
        string[] import = ["import", folder["AAA.csv"], "--map", "close=Kurs", "--map", "date=Datum"];
        await cli.AssertFailsAsync(1, import, "line 3", "--date-format dmy");
        await cli.AssertFailsAsync(2, [.. import, "--date-format", "soon"], "--date-format");

        var outcome = await cli.TryAsync([.. import, "--date-format", "dmy"]);
        AssertSays(outcome.Output, "semicolons", "the security is AAA", "day first", "decimal mark is a comma");
        AssertSays(outcome.Messages, "line 1, a title", "2-for-1 split", "Recorded");
        var finding = Assert.Single(await cli.RowsAsync("check"));
        Assert.Equal(("2021-04-05", "AAA", "jump"), (finding["date"], finding["id"], finding["kind"]));
        Assert.Equal(1, (await cli.TryAsync("check", "--strict")).Code);
    }

    [Fact]
    public async Task The_inbox_is_read_by_its_options_and_the_daily_run_logs_findings_of_the_day_that_it_publishes()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(new SmallMarket("2021-04-01", "2021-04-06").Stock("A", 60).Stock("B", 40).Facts);
        await ledger.CreateAsync("p", SmallMarket.Rulebook("extends: price-weighted", "2021-04-01"));
        using var folder = new ScratchFolder();
        folder.Write("inbox/options.txt", "# The vendor writes the day first.\ndate-format dmy\n");
        folder.Write(
            "inbox/closes.csv",
            "date,id,close\n07/04/2021,A,60\n07/04/2021,B,41\n08/04/2021,A,60\n08/04/2021,B,42"
        );

        using var node = await Node.StartAsync(
            new Executable("--database", ledger.Database, "--signing-key", folder["key.pem"]),
            "serve",
            "--inbox",
            folder["inbox"]
        );
        await Wait.UntilAsync(() => node.Log.Contains("Finding in the data of p"), "a finding was logged");
        AssertSays(node.Log, "A closes at 60 on 5 days running, through 2021-04-08");
        Assert.Equal(102, (await ledger.LevelsAsync("p"))["2021-04-08"].PriceReturn);
    }
}
