using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Benchmarks;

/// <summary>Whether an evening's work grows with the history behind it. Both ledgers run all 24 indices.</summary>
internal static class HistoryJob
{
    public const int LongYears = 30;

    private const int ShortYears = 3;
    private const string CorrectedIndex = "sp-500-momentum";

    public static async Task RunAsync(Bench bench)
    {
        var world = World.Simulate(new Size(Securities: 500, LongYears));
        await using var ledger = await PublishAsync(bench, world);
        await CompareAsync(bench, ledger, world.Size, world.LaterDays);
    }

    /// <param name="old">A ledger with the long history, published through the day before the later days.</param>
    public static async Task CompareAsync(Bench bench, BenchLedger old, Size size, IReadOnlyList<FactSet> laterDays)
    {
        var recent = World.Simulate(size with { Years = ShortYears });
        await using var young = await PublishAsync(bench, recent);
        await bench.SettleAsync();

        var days = await Comparison.RunAsync(
            rounds: laterDays.Count,
            measured: day => TimeDayAsync(old, laterDays[day]),
            baseline: day => TimeDayAsync(young, recent.LaterDays[day])
        );
        ResultTable.PrintRow("One day's import and calculation, against 3 years of history", size, days, maxRatio: 1.5);

        var corrections = await Comparison.RunAsync(
            rounds: 3,
            measured: round => TimeCorrectionAsync(old, laterDays[0], round),
            baseline: round => TimeCorrectionAsync(young, recent.LaterDays[0], round)
        );
        ResultTable.PrintRow(
            "One correction of last week with its assessment, against 3 years",
            size,
            corrections,
            maxRatio: 1.5
        );
    }

    private static async Task<BenchLedger> PublishAsync(Bench bench, World world)
    {
        var ledger = await BenchLedger.NewAsync(bench);
        await ledger.ImportAsync(world.Known);
        await World.CreateIndicesAsync(ledger, world.Size);
        await ledger.RunAsync("calculate", "--all");
        return ledger;
    }

    private static async Task<Figure> TimeDayAsync(BenchLedger ledger, FactSet day)
    {
        var import = await ledger.ImportAsync(day);
        var calculation = await ledger.RunAsync("calculate", "--all");
        return Figure.Seconds(import.Time.Value + calculation.Time.Value);
    }

    /// <summary>Each round corrects the close of another constituent.</summary>
    private static async Task<Figure> TimeCorrectionAsync(BenchLedger ledger, FactSet day, int round)
    {
        var state = await History.StateAsync(await ledger.ViewAsync(), CorrectedIndex);
        var constituentCloses = day.Prices[0].Facts().Where(close => state.Basket.Find(close.Id) is not null);
        var wrong = constituentCloses.ElementAt(round);
        var correction = FactSet.Of([wrong with { Price = wrong.Price + 1 }]);

        var import = await ledger.ImportAsync(correction, "--reason", "a simulated error");
        if (!import.Output.Contains(CorrectedIndex))
            throw new InvalidOperationException("The correction opened no case.");
        return import.Time;
    }
}
