using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Simulation;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Benchmarks;

/// <summary>
/// Asks a service for the 100 constituents of a random day, as known at a random position from that day's publication
/// on.
/// </summary>
internal static class ConstituentsJob
{
    private const int FirstRequests = 100;
    private const int Requests = 3000;
    private const int WarmUpRequests = 2 * Requests;
    private const string Rulebook =
        "{extends: equal-weight, score: [rank: {by: float_cap}], select: [top: {count: 100}]}";

    private static readonly Size LongHistory = new(Securities: 500, Years: 30);
    private static readonly Size ShortHistory = LongHistory with { Years = 3 };

    public static async Task RunAsync(Bench bench)
    {
        await using var young = await BenchLedger.NewAsync(bench);
        await using var old = await BenchLedger.NewAsync(bench);
        var youngAddresses = await PublishAsync(young, ShortHistory);
        var oldAddresses = await PublishAsync(old, LongHistory);
        using var youngNode = await young.ServeAsync();
        using var oldNode = await old.ServeAsync();
        using var bareNode = await SelectOneService.StartAsync(old.Database);
        await bench.SettleAsync();

        Func<int, Task<Figure>> askYoung = _ => youngNode.TimeGetAsync(youngAddresses.Next());
        Func<int, Task<Figure>> askOld = _ => oldNode.TimeGetAsync(oldAddresses.Next());
        Func<int, Task<Figure>> askBare = _ => bareNode.TimeGetAsync("/");

        // So long that the runtime has compiled both programs fully. It asks about one day, so it reads next to none
        // of the history.
        string oneDay = oldAddresses.Next();
        await Comparison.RunAsync(WarmUpRequests, _ => oldNode.TimeGetAsync(oneDay), askBare);
        ResultTable.PrintRow(
            $"Constituents over HTTP, the first {FirstRequests} requests, against `select 1`",
            LongHistory,
            await Comparison.RunAsync(FirstRequests, askOld, askBare),
            maxRatio: null
        );

        await Comparison.RunAsync(WarmUpRequests, askOld, askYoung);
        ResultTable.PrintRow(
            "Constituents over HTTP, a node in use, against `select 1`",
            LongHistory,
            await Comparison.RunAsync(Requests, askOld, askBare),
            maxRatio: 5
        );
        ResultTable.PrintRow(
            "The same, against 3 years of history",
            LongHistory,
            await Comparison.RunAsync(Requests, askOld, askYoung),
            maxRatio: 1.5
        );
    }

    private static async Task<RandomAddresses> PublishAsync(BenchLedger ledger, Size size)
    {
        var from = World.Through.PlusYears(-size.Years);
        var plan = SimulationPlan.UnitedStates(World.Seed, size.Securities, from, World.Through);
        var market = SimulatedMarket.Generate(plan with { WithResearch = false });
        await ledger.ImportAsync(market);

        var baseDate = market.Prices[1].Date;
        var rulebook = RulebookFile.Parse(Rulebook, "top").With(SimulationPlan.Universe, baseDate, baseValue: 100);
        await ledger.CreateAsync("top", rulebook);
        await ledger.RunAsync("calculate", "top");

        var view = await ledger.ViewAsync();
        List<PublishedDay> days = [];
        await foreach (var recorded in view.Read(new EventQuery(StreamRange.Under(Streams.AllDays))))
        {
            if (recorded.Data is LevelPublished level)
                days.Add(new PublishedDay(level.Date, recorded.Stamp.Commit));
        }

        return new RandomAddresses(days, view.Position, new Random(size.Years));
    }

    private sealed record PublishedDay(LocalDate Date, long KnownFrom);

    private sealed class RandomAddresses(List<PublishedDay> days, long lastPosition, Random random)
    {
        public string Next()
        {
            var day = days[random.Next(days.Count)];
            long knownAt = random.NextInt64(day.KnownFrom, lastPosition + 1);
            return $"/api/v1/indices/top/constituents?on={day.Date:R}&knownAt={knownAt}";
        }
    }
}
