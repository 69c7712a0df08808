using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;

namespace IndexLedger.Tests.Cli;

public class CompareCommandTests(TestPostgres postgres)
{
    /// <summary>Each is on a day of its own, and in the files that would carry it.</summary>
    private static readonly Planted[] Errors =
    [
        new("2021-03-03", "the price of A is", rows => Change(rows, "A", "price", 1.01m)),
        new("2021-03-04", "the shares of B are", rows => Change(rows, "B", "shares", 0.9m)),
        new("2021-03-08", "only ours holds C", rows => rows.RemoveAll(row => row["id"] == "C")),
        new("2021-03-10", "only theirs holds ZZ", rows => rows.Add(new(rows[0]) { ["id"] = "ZZ", ["name"] = "Other" })),
        new("2021-03-12", "the JPY rate is", rows => Change(rows, "J", "fx", 1.02m)),
        new("2021-03-16", "the divisor is", rows => rows.ForEach(row => Scale(row, "divisor", 1.001m))),
        new("2021-03-24", "the shares of E are", rows => Change(rows, "E", "shares", 0.5m)),
        new("2021-03-26", "the price of G is", rows => Change(rows, "G", "price", 100)) { ReachesLevels = false },
        new("2021-03-30", "their own constituents give", _ => { }) { LevelSlip = 1.0003m },
    ];

    [Fact]
    public async Task It_names_each_of_ten_errors_in_a_copy_of_our_own_files()
    {
        using var folder = new ScratchFolder();
        await using var ledger = await PublishAsync(folder.Path);
        var cli = new InProcess("--database", ledger.Database);
        Assert.Empty(await cli.RowsAsync("compare", "x", "--with", folder.Path, "--breaks"));

        foreach (var error in Errors)
            Plant(error, folder.Path);

        LeaveOutDividend(folder.Path, (await ledger.LevelsAsync("x"))["2021-04-06"]);
        var breaks = await cli.RowsAsync("compare", "x", "--with", folder.Path, "--breaks");

        Assert.Equal([.. Errors.Select(error => error.Date), "2021-04-07"], breaks.Select(row => row["date"]));
        AssertSays(breaks[^1]["looks_like"], "theirs lacks the dividend of D");
        foreach (var (error, found) in Errors.Zip(breaks))
        {
            AssertSays(found["looks_like"], error.Says);
            var parts = await cli.RowsAsync("compare", "x", "--with", folder.Path, "--on", error.Date);
            Assert.Equal(found.Number("gap_bp"), parts.Sum(part => part.Number("gap_bp")), tolerance: 1e-6);
            Assert.InRange(parts.Count(part => part["kind"] != "rounding"), 1, error.ReachesLevels ? 1 : 2);
        }
    }

    [Fact]
    public async Task A_step_that_ends_is_a_break_and_each_break_is_as_large_as_its_causes()
    {
        using var folder = new ScratchFolder();
        await using var ledger = await PublishAsync(folder.Path);
        var cli = new InProcess("--database", ledger.Database);
        foreach (var day in SmallMarket.NewYork.Days(Day("2021-03-05"), Day("2021-03-25")))
            Plant(new(day.Iso(), "", rows => rows.ForEach(row => Scale(row, "divisor", 1.002m))), folder.Path);
        Plant(new("2021-03-26", "", rows => Change(rows, "B", "price", 1.004m)), folder.Path);
        Plant(new("2021-04-05", "", rows => Change(rows, "A", "price", 1.01m)), folder.Path);
        Plant(new("2021-04-06", "", rows => Change(rows, "A", "price", 0.99m)), folder.Path);

        var breaks = await cli.RowsAsync("compare", "x", "--with", folder.Path, "--breaks");

        Assert.Equal(
            [
                "2021-03-05 divisor_step",
                "2021-03-26 one_day_error",
                "2021-04-05 temporary_error",
                "2021-04-06 temporary_error",
            ],
            breaks.Select(row => $"{row["date"]} {row["break"]}")
        );
        AssertSays(breaks[1]["looks_like"], "the price of B", "An earlier difference ends, with -20.0");
        Assert.All(breaks, row => Assert.Equal(row.Number("gap_bp"), row.Number("break_bp"), tolerance: 1e-4));
    }

    [Fact]
    public async Task A_providers_file_may_have_its_own_columns_names_and_scale()
    {
        using var folder = new ScratchFolder();
        using var ledger = await FileLedger.NewAsync(postgres);
        await ledger.ImportAsync(
            "id,name,isin\nA,Acme,US0378331005\nB,Bolt,US5949181045\nC,Cog,US0231351067\n\n"
                + "date,id,close\n2024-04-01,A,50\n2024-04-01,B,30\n2024-04-01,C,20\n\n"
                + "universe,id,added\nu,A,2024-04-01\nu,B,2024-04-01\nu,C,2024-04-01\n\n"
                + "date,series,level\n2024-04-01,official,101"
        );
        await ledger.PublishAsync("price-weighted");
        string file = folder.Write(
            "SPX_20240401.csv",
            "ISIN;Shares;IWF;Close\nUS0378331005;2000;0,5;50\nUS5949181045;1000;1;31\nUS0231351067;1000;1;20"
        );

        await ledger.Cli.AssertFailsAsync(1, ["compare", "x", "--with", file], "no divisor", "--constituents");
        await ledger.Cli.AssertFailsAsync(
            1,
            ["compare", "x", "--with", "oficial"],
            "no index, series or file",
            "official"
        );
        var part = Assert.Single(
            await ledger.Cli.RowsAsync(
                "compare",
                "x",
                "--with",
                "official",
                "--constituents",
                file,
                "--on",
                "2024-04-01"
            )
        );

        Assert.Equal(("price", "B", "30", "31"), (part["kind"], part["id"], part["ours"], part["theirs"]));
        AssertNear(-10_000.0 / 101, part.Number("gap_bp"));

        string[] oneDay = ["compare", "x", "--with", "official", "--constituents", file, "--on", "2024-04-01"];
        Assert.Equal(await ledger.Cli.RunAsync(oneDay), await ledger.Cli.RunAsync([.. oneDay, "--rebase"]));
    }

    private static void Change(List<Dictionary<string, string>> rows, string id, string column, decimal factor) =>
        Scale(rows.Single(row => row["id"] == id), column, factor);

    private static void Scale(Dictionary<string, string> row, string column, decimal factor) =>
        row[column] = $"{decimal.Parse(row[column]) * factor}";

    private static void Plant(Planted error, string folder)
    {
        static decimal LevelOf(List<Dictionary<string, string>> rows) =>
            rows.Sum(row => decimal.Parse(row["shares"]) * decimal.Parse(row["price"]) * decimal.Parse(row["fx"]))
            / decimal.Parse(rows[0]["divisor"]);

        decimal factor = error.LevelSlip;
        Edit(folder, error.Date, "constituents", rows =>
        {
            decimal before = LevelOf(rows);
            error.Edit(rows);
            factor *= error.ReachesLevels ? LevelOf(rows) / before : 1;
        });
        Edit(folder, error.Date, "levels", rows => rows.ForEach(row => Scale(row, "level", factor)));
    }

    /// <summary>The tenth error, which lasts.</summary>
    private static void LeaveOutDividend(string folder, IndexLevels dayBefore)
    {
        foreach (var day in SmallMarket.NewYork.Days(Day("2021-04-07"), Day(MovingMarket.Evening)))
        {
            Edit(folder, day.Iso(), "levels", rows =>
            {
                decimal reinvested = dayBefore.TotalReturn / dayBefore.PriceReturn;
                rows.Single(row => row["return_type"] == "total_return")["level"] =
                    $"{decimal.Parse(rows[0]["level"]) * reinvested}";
            });
        }
    }

    private static void Edit(string folder, string date, string kind, Action<List<Dictionary<string, string>>> edit)
    {
        string path = Path.Combine(folder, "x", date, $"x_{date}_{kind}.v1.csv");
        var lines = File.ReadAllLines(path).Select(line => line.Split(',')).ToList();
        var rows = lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary()).ToList();
        edit(rows);
        File.WriteAllLines(path, rows.Select(row => string.Join(',', row.Values)).Prepend(string.Join(',', lines[0])));
    }

    private async Task<TestLedger> PublishAsync(string folder)
    {
        var ledger = await TestLedger.NewAsync(postgres);
        var afterSplit = SmallMarket
            .NewYork.Days(Day("2021-03-24"), Day(MovingMarket.Evening))
            .Select(day => MovingMarket.Times(0.5m, "E", day.Iso()));
        var market = MovingMarket
            .Make(inYen: "J")
            .Action("2021-03-24", "E", ActionType.Split, ratio: 2)
            .Add(afterSplit)
            .Action("2021-04-07", "D", ActionType.Dividend, amount: 1.3m);
        await ledger.ImportAsync(market.Facts);
        await ledger.CreateAsync("x", SmallMarket.Rulebook("extends: equal-weight", MovingMarket.First));
        await ledger.CalculateAsync();

        var reading = await ledger.Session.ReadAsync(KnownAt.Now);
        foreach (var day in await reading.SummariesAsync("x"))
            await new SubscriberFolder(folder).WriteDayAsync(reading, await reading.IndexAsync("x"), day.Date);

        return ledger;
    }

    private sealed record Planted(string Date, string Says, Action<List<Dictionary<string, string>>> Edit)
    {
        public bool ReachesLevels { get; init; } = true;

        public decimal LevelSlip { get; init; } = 1;
    }
}
