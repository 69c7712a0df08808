namespace IndexLedger.Tests.Release;

/// <summary>
/// Bundles that engine version 1 made of a simulated market, through 2024-04-05. In the index "capped", A is held to
/// 50%, and B's child was carried at 0 for two days of March. N, as large as C, enters the universe on 2024-04-09.
/// </summary>
public class EngineUpgradeTests(TestPostgres postgres)
{
    [Fact]
    public async Task A_ledger_with_a_wrong_level_verifies_and_goes_on_with_nothing_published_changed()
    {
        using var folder = new ScratchFolder();
        var cli = new InProcess("--database", await postgres.NewDatabaseAsync());
        await cli.RunAsync("restore", Snapshot.PathOf("engine-1.zip"));

        var verified = await cli.TryAsync("verify");
        AssertSays($"{verified}", "Verified", "except 1 transaction of another engine version", "capped on 2024-03-12");

        await cli.RunAsync("calculate", "--all");
        var weights = (await cli.RowsAsync("constituents", "capped", "--on", "2024-04-09")).ToDictionary(
            row => row["id"],
            row => row.Number("weight")
        );
        AssertNear(weights["C"], weights["N"], tolerance: 1e-9);

        var published = Csv.Parse(await File.ReadAllTextAsync(Snapshot.PathOf("engine-1.levels.csv"), Cancellation));
        var levels = await cli.RowsAsync("levels", "capped", "--to", "2024-04-05");
        Assert.Equal(published.Select(row => row["price_return"]), levels.Select(row => row["price_return"]));
        Assert.Empty(await cli.RowsAsync("case", "list"));

        // What the new engine would do otherwise is not put down to a correction.
        await cli.RunAsync(
            "import",
            folder.Write("fix.csv", "date,id,close\n2024-03-05,C,10.02"),
            "--reason",
            "vendor error"
        );
        Assert.Equal(["1", "1"], (await cli.RowsAsync("case", "list")).Select(row => row["days"]));
        await cli.RunAsync("verify");
    }

    [Fact]
    public async Task A_bundle_of_one_index_replays_from_the_months_that_it_holds()
    {
        string verified = await new InProcess().RunAsync("verify", Snapshot.PathOf("engine-1.one-index.zip"));
        AssertSays(verified, "a replay of 6 determinations. Head");
    }
}
