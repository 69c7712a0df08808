namespace IndexLedger.Tests.RealData;

public class EveryActionTests(TestPostgres postgres)
{
    private static readonly string[] Treatments =
    [
        "sp",
        "msci",
        "morningstar",
        "fool",
        "marketgrader",
        "price-weighted",
    ];

    [Fact]
    public async Task Every_treatment_gives_the_expected_levels_and_weights_and_each_move_is_explained()
    {
        using var folder = new ScratchFolder();
        var cli = await InProcess.OnNewLedgerAsync(postgres);
        await cli.RunAsync("import", SharedData.Path("data/every-action"));
        foreach (string name in Treatments)
        {
            string rulebook =
                name == "price-weighted"
                    ? name
                    : folder.Write($"{name}.yaml", $"extends: equal-weight\ncorporate_actions: {name}");
            await cli.RunAsync(
                "index",
                "create",
                name,
                "--rulebook",
                rulebook,
                "--universe",
                "every-action",
                "--base-date",
                "2021-03-19",
                "--base-value",
                "100"
            );
        }
        await cli.RunAsync("calculate", "--all");

        foreach (string name in Treatments)
        {
            var levels = await cli.RowsAsync("levels", name);
            UsLargeCapsTests.AssertLevels($"expected/every-action/{name}.levels.csv", levels);

            var weights = (await cli.RowsAsync("constituents", name, "--on", "2021-04-30")).ToDictionary(
                row => row["id"],
                row => row.Number("weight")
            );
            var expected = SharedData.Table($"expected/every-action/{name}.weights.csv");
            Assert.Equal(expected.Select(row => row["id"]).Order(), weights.Keys.Order());
            foreach (var row in expected)
                AssertNear(row.Number("weight"), weights[row["id"]], 1e-8, $"{name}: {row["id"]}");

            // On this day one stock is delisted at a price of 0, which is an event's move and no price's.
            int at = levels.FindIndex(row => row["date"] == "2021-04-13");
            var parts = await cli.RowsAsync("explain", name, "--on", "2021-04-13");
            AssertNear(
                levels[at].Exact("price_return") - levels[at - 1].Exact("price_return"),
                parts.Sum(part => part.Exact("points")),
                1e-10,
                name
            );
            Assert.Contains(parts, part => part["kind"] == "delisting" && part.Exact("points") < -1);
        }
    }
}
