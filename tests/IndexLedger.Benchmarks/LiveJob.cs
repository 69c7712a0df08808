using System.Diagnostics;
using System.Text;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Benchmarks;

/// <summary>
/// Posts simulated ticks as fast as they are made durable, while every index sends a level each second to every
/// subscriber. The baseline is the rate of <see cref="TicksJob"/>, with its one index.
/// </summary>
internal static class LiveJob
{
    private const int Subscribers = 100;
    private const int TicksPerBatch = 10_000;
    private const double PromptSeconds = 0.25;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Measured = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestStart = TimeSpan.FromMinutes(5);

    public static async Task RunAsync(Bench bench)
    {
        double oneIndexRate = await TicksJob.MeasureRateAsync(bench);
        await using var ledger = await BenchLedger.NewAsync(bench);
        var closes = await LiveMarket.PublishThroughYesterdayAsync(ledger);
        using var node = await ledger.ServeAsync("--no-daily-run");
        await bench.SettleAsync();

        using var stop = new CancellationTokenSource();
        var subscribers = Enumerable.Range(0, Subscribers).Select(_ => new LiveSubscriber(node.Client)).ToList();
        var listening = subscribers.ConvertAll(subscriber => subscriber.ListenAsync(stop.Token));
        var feed = new Feed(node, closes);
        var waited = Stopwatch.StartNew();
        while (!subscribers.TrueForAll(subscriber => subscriber.HasHeard))
        {
            var ended = listening.Find(task => task.IsCompleted);
            if (ended is not null || waited.Elapsed > LongestStart)
                throw new InvalidOperationException("A subscriber got no level.", ended?.Exception);
            await feed.PostForAsync(TimeSpan.Zero);
            await Task.Delay(TimeSpan.FromSeconds(1));
        }

        await feed.PostForAsync(WarmUp);
        long firstSecond = DateTimeOffset.UtcNow.ToUnixTimeSeconds() + 1;
        double rate = await feed.PostForAsync(Measured + TimeSpan.FromSeconds(2));
        await stop.CancelAsync();
        await Task.WhenAll(listening);

        long seconds = (long)Measured.TotalSeconds;
        var deliveries = subscribers
            .SelectMany(subscriber => subscriber.Deliveries)
            .Where(delivery => delivery.Second >= firstSecond && delivery.Second < firstSecond + seconds);
        Print(rate, oneIndexRate, [.. deliveries], due: seconds * Subscribers * LiveMarket.Indices);
        await ledger.RunAsync("live", LiveMarket.IdOf(0), "--replay");
    }

    /// <param name="due">How many levels should have been delivered. One that never was counts as late.</param>
    private static void Print(double rate, double oneIndexRate, List<LiveDelivery> deliveries, long due)
    {
        string size = $"{LiveMarket.Indices:N0} × {LiveMarket.Names}, {Subscribers} subscribers";
        ResultTable.PrintRow(
            $"A million ticks under live levels, at {rate:N0} a second, against one index at {oneIndexRate:N0}",
            size,
            new Comparison(Figure.Seconds(1e6 / rate), Figure.Seconds(1e6 / oneIndexRate)),
            maxRatio: 4 / 3.0
        );

        double prompt = deliveries.Where(each => each.Delay <= PromptSeconds).Sum(each => (double)each.Levels) / due;
        long counted = 0;
        var percentile = deliveries
            .OrderBy(each => each.Delay)
            .FirstOrDefault(each => (counted += each.Levels) >= 0.99 * due);
        var median = Figure.Median(deliveries.Select(each => Figure.Seconds(each.Delay)));
        ResultTable.PrintRow(
            $"Delay of live levels, 99th percentile: {prompt:P1} of {due:N0} came within 250 ms; median {median}",
            size,
            new Comparison(Figure.Seconds(percentile?.Delay ?? double.PositiveInfinity), Figure.Seconds(PromptSeconds)),
            maxRatio: 1
        );
    }

    /// <summary>One client, as in <see cref="TicksJob"/>. Only the times are written while it is timed.</summary>
    private sealed class Feed(Listener node, PriceBatch closes)
    {
        private const int PreparedBatches = 20;

        private readonly byte[][] rowEnds = MakeRowEnds(closes);
        private int next;

        /// <returns>Ticks a second.</returns>
        public async Task<double> PostForAsync(TimeSpan period)
        {
            var watch = Stopwatch.StartNew();
            long ticks = 0;
            do
            {
                await TicksJob.PostAsync(node, MakeBatch());
                ticks += TicksPerBatch;
            } while (watch.Elapsed < period);
            return ticks / watch.Elapsed.TotalSeconds;
        }

        /// <summary>Each a random security, within 1% of its last close.</summary>
        private static byte[][] MakeRowEnds(PriceBatch closes)
        {
            var random = new Random(World.Seed);
            byte[] MakeOne()
            {
                int row = random.Next(closes.Ids.Length);
                double price = closes.Closes[row].ToDouble() * (0.99 + (0.02 * random.NextDouble()));
                return Encoding.ASCII.GetBytes($",{closes.Ids[row]},{price:0.00}\n");
            }

            return [.. Enumerable.Range(0, PreparedBatches * TicksPerBatch).Select(_ => MakeOne())];
        }

        private byte[] MakeBatch()
        {
            using var rows = new MemoryStream();
            Span<byte> time = stackalloc byte[40];
            var now = DateTime.UtcNow;
            for (int row = 0; row < TicksPerBatch; row++)
            {
                now.AddTicks(row - TicksPerBatch).TryFormat(time, out int length, "O");
                rows.Write(time[..length]);
                rows.Write(rowEnds[next]);
                next = (next + 1) % rowEnds.Length;
            }
            return rows.ToArray();
        }
    }
}
