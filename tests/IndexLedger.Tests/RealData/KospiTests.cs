namespace IndexLedger.Tests.RealData;

/// <summary>About 840 Korean stocks with daily share counts, in January and February of four years.</summary>
public class KospiTests(TestPostgres postgres)
{
    private const double BasisPoint = 1e-4;

    [Theory, InlineData(2022), InlineData(2023), InlineData(2024), InlineData(2025)]
    public async Task Every_close_is_within_one_and_a_half_basis_points_of_the_official_one(int year)
    {
        var official = SharedData.Table($"expected/published/kospi-{year}.csv");
        var cli = await PublishAsync(year, "kospi.yaml", official[0]);

        var ours = (await cli.RowsAsync("levels", "kospi")).ToDictionary(
            row => row["date"],
            row => row.Number("price_return")
        );
        double worst = official.Max(row => Math.Abs((ours[row["date"]] / row.Number("close")) - 1)) / BasisPoint;
        TestContext.Current.SendDiagnosticMessage(
            $"KOSPI {year}: {official.Count} closes, at worst {worst:0.00} bp off"
        );
        Assert.InRange(worst, 0, 1.5);
    }

    [Fact]
    public async Task Under_a_cap_a_joiner_takes_its_own_weight_and_a_stale_count_halves_nothing()
    {
        var cli = await PublishAsync(
            2024,
            "kospi-capped.yaml",
            SharedData.Table("expected/published/kospi-2024.csv")[0]
        );

        async Task<Csv.Row> HoldingAsync(string id, string date) =>
            (await cli.RowsAsync("constituents", "kospi", "--on", date)).Single(row => row["id"] == id);

        Assert.InRange((await HoldingAsync("066970", "2024-01-29")).Number("weight"), 0.0025, 0.0035);
        double beforeBonus = (await HoldingAsync("336370", "2024-01-05")).Number("shares");
        AssertNear(2 * beforeBonus, (await HoldingAsync("336370", "2024-01-08")).Number("shares"), tolerance: 0.01);
    }

    private async Task<InProcess> PublishAsync(int year, string rulebook, Csv.Row first)
    {
        var cli = await InProcess.OnNewLedgerAsync(postgres);
        await cli.RunAsync("import", SharedData.Path($"data/kospi/{year}"));
        await cli.RunAsync(
            "index",
            "create",
            "kospi",
            "--rulebook",
            SharedData.Path($"data/kospi/{rulebook}"),
            "--base-date",
            first["date"],
            "--base-value",
            first["close"]
        );
        await cli.RunAsync("calculate", "kospi");
        return cli;
    }
}
