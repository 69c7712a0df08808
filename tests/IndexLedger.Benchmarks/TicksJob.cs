using System.Text;
using System.Text.Json;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Simulation;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Benchmarks;

/// <summary>
/// Posts simulated ticks in batches, each answered once it is durable, and asks for the indicative level after every
/// one.
/// </summary>
internal static class TicksJob
{
    private const int Securities = 500;
    private const int Batches = 200;
    private const int TicksPerBatch = 10_000;
    private const string CreateTickTable =
        "create table ticks (time timestamptz, id text, price numeric not null, primary key (time, id))";

    private static readonly byte[] Header = Encoding.ASCII.GetBytes("time,id,price\n");
    private static readonly DateTime OpenUtc = World.Through.At(new LocalTime(13, 30)).ToDateTimeUnspecified();

    public static async Task RunAsync(Bench bench)
    {
        await using var ledger = await BenchLedger.NewAsync(bench);
        var lastCloses = await PublishThroughYesterdayAsync(ledger);
        var batches = MakeBatches(lastCloses);
        var copyTime = await TimeCopyAsync(bench, batches);

        var (postTime, levelWaits) = await TimePostsAsync(bench, ledger, batches);

        string size = $"{Batches} × {TicksPerBatch:N0}";
        double ticksPerSecond = Batches * TicksPerBatch / postTime.Value;
        ResultTable.PrintRow(
            $"Ticks over HTTP at {ticksPerSecond:N0} a second, a level after each batch, against `\\copy`",
            size,
            new Comparison(postTime, copyTime),
            maxRatio: 4
        );
        ResultTable.PrintRow(
            "Wait for the indicative level: the last 20 batches against the second 20",
            size,
            new Comparison(Figure.Median(levelWaits[^20..]), Figure.Median(levelWaits[20..40])),
            maxRatio: null
        );
    }

    /// <summary>Ticks a second.</summary>
    public static async Task<double> MeasureRateAsync(Bench bench)
    {
        await using var ledger = await BenchLedger.NewAsync(bench);
        var batches = MakeBatches(await PublishThroughYesterdayAsync(ledger));
        var (postTime, _) = await TimePostsAsync(bench, ledger, batches);
        return Batches * TicksPerBatch / postTime.Value;
    }

    private static async Task<(Figure PostTime, List<Figure> LevelWaits)> TimePostsAsync(
        Bench bench,
        BenchLedger ledger,
        List<byte[]> batches
    )
    {
        using var node = await ledger.ServeAsync();
        await bench.SettleAsync();
        List<Figure> levelWaits = [];
        var postTime = await Figure.TimeAsync(async () =>
        {
            foreach (var (number, batch) in batches.Index())
            {
                await PostAsync(node, batch);
                var batchStart = TimeOf(number * TicksPerBatch);
                levelWaits.Add(await Figure.TimeAsync(() => GetLevelAsync(node, batchStart)));
            }
        });
        return (postTime, levelWaits);
    }

    /// <returns>The last day's closes.</returns>
    private static async Task<PriceBatch> PublishThroughYesterdayAsync(BenchLedger ledger)
    {
        var from = World.Through.PlusMonths(-1);
        var yesterday = World.Through.PlusDays(-1);
        var plan = SimulationPlan.UnitedStates(World.Seed, Securities, from, yesterday);
        var market = SimulatedMarket.Generate(plan with { WithResearch = false });
        await ledger.ImportAsync(market);

        var baseDate = market.Prices[1].Date;
        var rulebook = RulebookFile.Shipped("equal-weight").With(SimulationPlan.Universe, baseDate, baseValue: 100);
        await ledger.CreateAsync("all", rulebook);
        await ledger.RunAsync("calculate", "all");
        return market.Prices[^1];
    }

    /// <summary>One tick a millisecond from the open.</summary>
    private static DateTime TimeOf(int tick) => OpenUtc.AddMilliseconds(tick);

    /// <summary>Lines of CSV with no header: each a random security, within 1% of its last close.</summary>
    private static List<byte[]> MakeBatches(PriceBatch closes)
    {
        var random = new Random(World.Seed);
        List<byte[]> batches = [];
        foreach (int[] ticks in Enumerable.Range(0, Batches * TicksPerBatch).Chunk(TicksPerBatch))
        {
            var lines = new StringBuilder();
            foreach (int tick in ticks)
            {
                int row = random.Next(closes.Ids.Length);
                double move = 0.99 + (0.02 * random.NextDouble());
                double price = closes.Closes[row].ToDouble() * move;
                lines.Append($"{TimeOf(tick):yyyy-MM-ddTHH:mm:ss.fff}Z,{closes.Ids[row]},{price:0.00}\n");
            }

            batches.Add(Encoding.ASCII.GetBytes(lines.ToString()));
        }

        return batches;
    }

    private static async Task<Figure> TimeCopyAsync(Bench bench, List<byte[]> batches)
    {
        string plainDatabase = await bench.NewDatabaseAsync();
        string file = Path.Combine(bench.NewFolder(), "ticks.csv");
        await File.WriteAllBytesAsync(file, [.. batches.SelectMany(batch => batch)]);
        await Postgres.ScalarAsync(plainDatabase, CreateTickTable);
        await bench.SettleAsync();
        return await Postgres.TimePsqlAsync(plainDatabase, $"\\copy ticks from '{file}' csv");
    }

    public static async Task PostAsync(Listener node, byte[] batch)
    {
        using var body = new ByteArrayContent([.. Header, .. batch]);
        using var response = await node.Client.PostAsync("/api/v1/imports?name=ticks.csv", body);
        response.EnsureSuccessStatusCode();
    }

    private static async Task GetLevelAsync(Listener node, DateTime batchStart)
    {
        string answer = await node.Client.GetStringAsync($"/api/v1/indices/all/intraday?on={World.Through:R}");
        var level = JsonElement.Parse(answer).GetProperty("items")[0];
        var levelTime = level.GetProperty("time").GetDateTimeOffset().UtcDateTime;
        if (levelTime < batchStart)
            throw new InvalidOperationException("The indicative level is behind the last batch.");
    }
}
