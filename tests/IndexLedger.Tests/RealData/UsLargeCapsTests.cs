using IndexLedger.Ledger.Queries;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Tests.RealData;

/// <summary>Real prices, imported and calculated once by the real command line.</summary>
public sealed class UsLargeCaps(TestPostgres postgres)
{
    public static readonly string[] Rulebooks =
    [
        "sp-500-momentum",
        "equal-weight",
        "msci-usa-selection-momentum-top-50",
        "morningstar-us-target-momentum",
        "fool-momentum-supplied-factors",
        "mg-large-core",
        "mg-large-select-50",
        "mg-mid-core-100",
        "mg-mid-select-50",
        "mg-small-core-100-equal",
    ];

    private readonly Lazy<Task<string>> database = new(async () =>
    {
        string data = SharedData.Path("data/us-large-caps");
        string connection = await postgres.NewLedgerDatabaseAsync();
        var cli = new InProcess("--database", connection);
        await cli.RunAsync("import", data);
        foreach (string name in Rulebooks)
        {
            string baseDate = SharedData.Table($"expected/us-large-caps/{name}.levels.csv")[0]["date"];
            await cli.RunAsync(
                "index",
                "create",
                name,
                "--rulebook",
                name,
                "--universe",
                "sp500",
                "--base-date",
                baseDate,
                "--base-value",
                "100"
            );
        }
        await cli.RunAsync("calculate", "--all");
        return connection;
    });

    public Task<string> DatabaseAsync() => database.Value;
}

public class UsLargeCapsTests(UsLargeCaps ledger) : IClassFixture<UsLargeCaps>
{
    public static TheoryData<string> Rulebooks => [.. UsLargeCaps.Rulebooks];

    [Theory, MemberData(nameof(Rulebooks))]
    public async Task Levels_equal_an_independent_implementation(string name) =>
        AssertLevels($"expected/us-large-caps/{name}.levels.csv", await (await CliAsync()).RowsAsync("levels", name));

    [Theory, MemberData(nameof(Rulebooks))]
    public async Task Every_review_has_the_same_securities_scores_and_weights(string name)
    {
        var cli = await CliAsync();
        await using var session = await TestLedger.OpenAsync(await ledger.DatabaseAsync());
        foreach (
            var review in SharedData.Table($"expected/us-large-caps/{name}.reviews.csv").GroupBy(row => row["date"])
        )
        {
            // A command opens the ledger anew, so it answers for two rulebooks and the same query for the rest.
            var rows = name is "sp-500-momentum" or "equal-weight"
                ? await cli.RowsAsync("review", name, "--on", review.Key)
                : await session.RowsAsync(new ReviewQuery(name, Day(review.Key)));
            var ours = rows.ToDictionary(row => row["id"]);
            Assert.Equal(review.Select(row => row["id"]).Order(), ours.Keys.Order());
            foreach (var expected in review)
            {
                Assert.Equal(expected["reference"], ours[expected["id"]]["reference_date"]);
                foreach (string column in new[] { "score", "weight" })
                {
                    AssertNear(
                        expected.Number(column),
                        ours[expected["id"]].Number(column),
                        1e-8,
                        $"{column} of {expected["id"]} on {review.Key}"
                    );
                }
            }
        }
    }

    [Fact]
    public async Task Momentum_holds_94_percent_of_the_tracking_funds_weights()
    {
        var ours = (
            await (await CliAsync()).RowsAsync("constituents", "sp-500-momentum", "--on", "2019-11-29")
        ).ToDictionary(row => row["id"], row => row.Number("weight"));
        double overlap = SharedData
            .Table("expected/spmo-holdings-2019-11-30.csv")
            .Sum(row => Math.Min(row.Number("weight"), ours.GetValueOrDefault(row["id"])));
        TestContext.Current.SendDiagnosticMessage($"Overlap with the fund: {overlap:P2}");
        Assert.InRange(overlap, 0.94, 1);
    }

    [Fact]
    public async Task Momentum_moves_with_the_official_index_from_month_to_month()
    {
        var cli = await CliAsync();
        await cli.RunAsync(
            "index",
            "create",
            "since-2014",
            "--rulebook",
            "sp-500-momentum",
            "--universe",
            "sp500",
            "--base-date",
            "2014-03-21"
        );
        await cli.RunAsync("calculate", "since-2014");
        var ours = (await cli.RowsAsync("levels", "since-2014")).ToDictionary(
            row => row["date"],
            row => row.Number("price_return")
        );

        var monthEnds = SharedData
            .Table("expected/published/SP500MUP-month-ends.csv")
            .FindAll(row => ours.ContainsKey(row["date"]));
        var months = monthEnds.Zip(monthEnds.Skip(1)).ToList();
        double correlation = Correlation.Pearson(
            months.Select(month => month.Second.Number("close") / month.First.Number("close")),
            months.Select(month => ours[month.Second["date"]] / ours[month.First["date"]])
        );
        TestContext.Current.SendDiagnosticMessage($"Correlation over {months.Count} months: {correlation:0.0000}");
        Assert.InRange(months.Count, 60, 90);
        Assert.InRange(correlation, 0.99, 1);
    }

    internal static void AssertLevels(string expectedFile, List<Csv.Row> levels)
    {
        var ours = levels.ToDictionary(row => row["date"]);
        foreach (var expected in SharedData.Table(expectedFile))
        {
            foreach (string column in new[] { "price_return", "total_return", "net_return" })
            {
                AssertNear(
                    expected.Number(column),
                    ours[expected["date"]].Number(column),
                    1e-8,
                    $"{column} on {expected["date"]}"
                );
            }
        }
    }

    private async Task<InProcess> CliAsync() => new("--database", await ledger.DatabaseAsync());
}
