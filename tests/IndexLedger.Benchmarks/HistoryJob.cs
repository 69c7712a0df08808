using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Benchmarks;

/// <summary>Whether an evening's work grows with the history behind it. Both ledgers run all 24 indices.</summary>
internal static class HistoryJob
{
    public const int LongYears = 30;

    public static async Task RunAsync(Bench bench)
    {
        var world = World.Of(new(500, LongYears));
        await using var ledger = await PublishAsync(bench, world);
        await CompareAsync(bench, ledger, world.Size, world.Later);
    }

    public static async Task CompareAsync(Bench bench, BenchLedger old, Size size, IReadOnlyList<FactSet> later)
    {
        var recent = World.Of(size with { Years = 3 });
        await using var young = await PublishAsync(bench, recent);
        await bench.SettleAsync();
        var days = await Figure.CompareAsync(
            later.Count,
            day => DayAsync(old, later[day]),
            day => DayAsync(young, recent.Later[day])
        );
        Bench.Report(
            "One day's import and calculation, against 3 years of history",
            size,
            days.First,
            days.Second,
            1.5
        );
        var corrections = await Figure.CompareAsync(
            3,
            round => CorrectAsync(old, later[0], round),
            round => CorrectAsync(young, recent.Later[0], round)
        );
        Bench.Report(
            "One correction of last week with its assessment, against 3 years",
            size,
            corrections.First,
            corrections.Second,
            1.5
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

    private static async Task<Figure> DayAsync(BenchLedger ledger, FactSet day) =>
        new((await ledger.ImportAsync(day)).Time.Value + (await ledger.RunAsync("calculate", "--all")).Time.Value);

    private static async Task<Figure> CorrectAsync(BenchLedger ledger, FactSet day, int round)
    {
        var basket = (
            await History.StateAsync((await ledger.Session.ReadAsync(KnownAt.Now)).View, "sp-500-momentum")
        ).Basket;
        var close = day.Prices[0].Facts().Where(other => basket.Find(other.Id) is not null).ElementAt(round);
        var ended = await ledger.ImportAsync(
            FactSet.Of([close with { Price = close.Price + 1 }]),
            "--reason",
            "a simulated error"
        );
        return ended.Output.Contains("sp-500-momentum")
            ? ended.Time
            : throw new InvalidOperationException("The correction opened no case.");
    }
}
