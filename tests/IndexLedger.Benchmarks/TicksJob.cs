using System.Text;
using System.Text.Json;
using IndexLedger.Engine.Simulation;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Benchmarks;

/// <summary>Posts simulated ticks in batches, each answered once it is durable, and asks for the indicative level after every one.</summary>
internal static class TicksJob
{
    private const int Securities = 500;
    private const int Batches = 200;
    private const int TicksPerBatch = 10_000;
    private const string Header = "time,id,price\n";

    public static async Task RunAsync(Bench bench)
    {
        var market = SimulatedMarket.Generate(
            SimulationPlan.UnitedStates(
                seed: 9,
                Securities,
                World.Through.PlusMonths(-1),
                World.Through.PlusDays(-1)
            ) with
            {
                WithResearch = false,
            }
        );
        await using var ledger = await BenchLedger.NewAsync(bench);
        await ledger.ImportAsync(market);
        await ledger.CreateAsync(
            "all",
            RulebookFile.Shipped("equal-weight").With(SimulationPlan.Universe, market.Prices[1].Date, 100)
        );
        await ledger.RunAsync("calculate", "all");

        var (random, closes, open) = (
            new Random(9),
            market.Prices[^1],
            World.Through.At(new(13, 30)).ToDateTimeUnspecified()
        );
        byte[][] batches =
        [
            .. Enumerable
                .Range(0, Batches * TicksPerBatch)
                .Chunk(TicksPerBatch)
                .Select(batch => Encoding.ASCII.GetBytes(string.Concat(batch.Select(Line)))),
        ];
        string table = await bench.NewDatabaseAsync(),
            file = Path.Combine(bench.NewFolder(), "ticks.csv");
        await File.WriteAllBytesAsync(file, [.. batches.SelectMany(batch => batch)]);
        await Bench.ScalarAsync(
            table,
            "create table ticks (time timestamptz, id text, price numeric not null, primary key (time, id))"
        );
        await bench.SettleAsync();
        var copied = await Bench.PsqlAsync(table, $"\\copy ticks from '{file}' csv");

        using var node = await ledger.ServeAsync();
        await bench.SettleAsync();
        List<Figure> lags = [];
        var posted = await Figure.TimeAsync(async () =>
        {
            foreach (var (at, batch) in batches.Index())
            {
                using var body = new ByteArrayContent([.. Encoding.ASCII.GetBytes(Header), .. batch]);
                (await node.Client.PostAsync("/api/v1/imports?name=ticks.csv", body)).EnsureSuccessStatusCode();
                lags.Add(await Figure.TimeAsync(() => LevelAsync(node, TimeOf(at * TicksPerBatch))));
            }
        });
        Bench.Report(
            $"Ticks over HTTP at {Batches * TicksPerBatch / posted.Value:N0} a second, a level after each batch, against `\\copy`",
            $"{Batches} × {TicksPerBatch:N0}",
            posted,
            copied.Time,
            4
        );
        Bench.Report(
            "Wait for the indicative level: the last 20 batches against the second 20",
            $"{Batches} × {TicksPerBatch:N0}",
            Figure.Median(lags[^20..]),
            Figure.Median(lags[20..40]),
            null
        );

        DateTime TimeOf(int tick) => open.AddMilliseconds(tick);

        string Line(int tick) =>
            random.Next(closes.Ids.Length) is var row
                ? $"{TimeOf(tick):yyyy-MM-ddTHH:mm:ss.fff}Z,{closes.Ids[row]},{closes.Closes[row].ToDouble() * (0.99 + (0.02 * random.NextDouble())):0.00}\n"
                : "";
    }

    private static async Task LevelAsync(Listener node, DateTime batchStart)
    {
        var level = JsonElement
            .Parse(await node.Client.GetStringAsync($"/api/v1/indices/all/intraday?on={World.Through:R}"))
            .GetProperty("items")[0];
        if (level.GetProperty("time").GetDateTimeOffset().UtcDateTime < batchStart)
            throw new InvalidOperationException("The indicative level is behind the last batch.");
    }
}
