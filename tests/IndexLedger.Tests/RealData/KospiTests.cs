using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;

namespace IndexLedger.Tests.RealData;

/// <summary>About 840 Korean stocks with daily share counts, in January and February of four years.</summary>
public class KospiTests(TestPostgres postgres)
{
    private const double BasisPoint = 1e-4;

    [
        Theory,
        InlineData(2022),
        InlineData(2023),
        InlineData(2024),
        InlineData(2025),
        InlineData(2022, true),
        InlineData(2023, true),
        InlineData(2025, true)
    ]
    public async Task Every_close_is_within_one_and_a_half_basis_points_of_the_official_one(
        int year,
        bool byReferencePrices = false
    )
    {
        using var folder = new ScratchFolder();
        string? actions = byReferencePrices ? folder.Write("actions.csv", ReferencePrices(year)) : null;
        var official = SharedData.Table($"expected/published/kospi-{year}.csv");
        var cli = await PublishAsync(year, "kospi.yaml", official[0], actions);

        var ours = (await cli.RowsAsync("levels", "kospi")).ToDictionary(
            row => row["date"],
            row => row.Number("price_return")
        );
        double worst = official.Max(row => Math.Abs((ours[row["date"]] / row.Number("close")) - 1)) / BasisPoint;
        TestContext.Current.SendDiagnosticMessage(
            $"KOSPI {year}: {official.Count} closes, at worst {worst:0.00} bp off"
        );
        Assert.InRange(worst, 0, 1.5);

        var compared = await cli.RowsAsync(
            "compare",
            "kospi",
            "--with",
            SharedData.Path($"expected/published/kospi-{year}.csv")
        );
        Assert.Equal(official.Select(row => row["date"]), compared.Select(row => row["date"]));
        AssertNear(worst, compared.Max(row => Math.Abs(row.Number("gap_bp"))), tolerance: 1e-6);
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

    /// <summary>The prices that the exchange gave, from the actions that stand in for them.</summary>
    private static string ReferencePrices(int year)
    {
        var facts = InputReader.Read(InputFile.Find([SharedData.Path($"data/kospi/{year}")])).Facts;
        var closes = facts.All().OfType<Close>().ToLookup(close => close.Id);
        var rows = facts
            .Others.OfType<CorporateAction>()
            .Select(action =>
            {
                decimal before = closes[action.Id].Last(close => close.Date < action.Date).Price;
                decimal price = (before - (action.Amount ?? 0)) / (action.Ratio ?? 1);
                return $"{action.Date:R},{action.Id},reference_price,{price:0.####}\n";
            });
        return $"ex_date,id,type,price\n{string.Concat(rows)}";
    }

    /// <param name="actions">A file in place of the year's own.</param>
    private async Task<InProcess> PublishAsync(int year, string rulebook, Csv.Row first, string? actions = null)
    {
        var cli = await InProcess.OnNewLedgerAsync(postgres);
        var files = Directory.GetFiles(SharedData.Path($"data/kospi/{year}"));
        await cli.RunAsync([
            "import",
            .. files.Select(path => Path.GetFileName(path) == "actions.csv" ? actions ?? path : path),
        ]);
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
