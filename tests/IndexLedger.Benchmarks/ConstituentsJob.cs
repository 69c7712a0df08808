using IndexLedger.Engine.Simulation;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Benchmarks;

/// <summary>Asks a service for the 100 constituents of a random day, as known at a random position from that day's publication on.</summary>
internal static class ConstituentsJob
{
    private const int Requests = 3000;
    private const string Rulebook =
        "{extends: equal-weight, score: [rank: {by: float_cap}], select: [top: {count: 100}]}";

    public static async Task RunAsync(Bench bench)
    {
        await using var young = await BenchLedger.NewAsync(bench);
        await using var old = await BenchLedger.NewAsync(bench);
        var (youngAddress, oldAddress) = (await PublishAsync(young, 3), await PublishAsync(old, 30));
        using Listener youngNode = await young.ServeAsync(),
            oldNode = await old.ServeAsync();
        using var bare = await Listener.StartAsync(
            "unused",
            Environment.ProcessPath ?? "",
            SelectOneService.Command,
            old.Session.ConnectionString
        );
        await bench.SettleAsync();

        // So long that the runtime has compiled both programs fully. It asks about one day, so it reads next to none of the history.
        string oneDay = oldAddress();
        await Figure.CompareAsync(2 * Requests, _ => GetAsync(oldNode, oneDay), _ => GetAsync(bare, "/"));
        var (first, baseline) = await Figure.CompareAsync(
            100,
            _ => GetAsync(oldNode, oldAddress()),
            _ => GetAsync(bare, "/")
        );
        Bench.Report(
            "Constituents over HTTP, the first 100 requests, against `select 1`",
            "500 × 30",
            first,
            baseline,
            null
        );
        await Figure.CompareAsync(
            2 * Requests,
            _ => GetAsync(oldNode, oldAddress()),
            _ => GetAsync(youngNode, youngAddress())
        );
        var (asked, selected) = await Figure.CompareAsync(
            Requests,
            _ => GetAsync(oldNode, oldAddress()),
            _ => GetAsync(bare, "/")
        );
        Bench.Report("Constituents over HTTP, a node in use, against `select 1`", "500 × 30", asked, selected, 5);
        var (ofOld, ofYoung) = await Figure.CompareAsync(
            Requests,
            _ => GetAsync(oldNode, oldAddress()),
            _ => GetAsync(youngNode, youngAddress())
        );
        Bench.Report("The same, against 3 years of history", "500 × 30", ofOld, ofYoung, 1.5);
    }

    public static Task<Figure> GetAsync(Listener node, string address) =>
        Figure.TimeAsync(() => node.Client.GetByteArrayAsync(address));

    /// <returns>A source of random addresses.</returns>
    private static async Task<Func<string>> PublishAsync(BenchLedger ledger, int years)
    {
        var market = SimulatedMarket.Generate(
            SimulationPlan.UnitedStates(seed: 9, 500, World.Through.PlusYears(-years), World.Through) with
            {
                WithResearch = false,
            }
        );
        await ledger.ImportAsync(market);
        await ledger.CreateAsync(
            "top",
            RulebookFile.Parse(Rulebook, "top").With(SimulationPlan.Universe, market.Prices[1].Date, 100)
        );
        await ledger.RunAsync("calculate", "top");
        var reading = await ledger.Session.ReadAsync(KnownAt.Now);
        List<(LocalDate Date, long KnownFrom)> days = [];
        await foreach (
            var recorded in reading.View.Read(new(Ledger.Events.StreamRange.Under(Ledger.Events.Streams.AllDays)))
        )
        {
            if (recorded.Data is Engine.Determinations.LevelPublished level)
                days.Add((level.Date, recorded.Stamp.Commit));
        }
        var random = new Random(years);
        return () =>
            days[random.Next(days.Count)] is var (date, knownFrom)
                ? $"/api/v1/indices/top/constituents?on={date:R}&knownAt={random.NextInt64(knownFrom, reading.View.Position + 1)}"
                : "";
    }
}
