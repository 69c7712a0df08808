using System.Diagnostics;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

/// <summary>
/// Plays the simulated trading day after the demo's last close, by importing ticks as a feed would. It is also the
/// clock of that day, which runs fast and stops at the close.
/// </summary>
internal sealed class DemoDay(LedgerSession session, OrderedDictionary<string, decimal> openingPrices, Instant start)
    : IClock
{
    public const int Speed = 15;

    private const int BatchesBetweenWildTicks = 40;

    private static readonly Instant Open = Instant.FromUtc(2025, 12, 15, 14, 30);
    private static readonly Instant Close = Instant.FromUtc(2025, 12, 15, 21, 0);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private readonly Stopwatch played = new();

    /// <summary>It goes on from where an earlier run stopped.</summary>
    public static async Task<DemoDay> PrepareAsync(Invocation run, LedgerSession session)
    {
        OrderedDictionary<string, decimal> prices = [];
        foreach (string index in DemoLedger.IndexIds)
        {
            var basket = await run.AskAsync(new ConstituentsQuery(index, DemoMarket.LastClose, NextOpen: true));
            foreach (object?[] row in basket.Rows)
            {
                if ((row[basket.ColumnOf("id")], row[basket.ColumnOf("price")]) is (string id, decimal price and > 0))
                    prices.TryAdd(id, price);
            }
        }
        prices.Remove(Engine.Determinations.Basket.CashId);

        var view = (await run.ReadAsync()).View;
        var date = Open.InUtc().Date;
        var last = await view.LastAsync(Streams.Ticks(date, date));
        var start = last?.Data is TickBatch batch
            ? Instant.FromUnixTimeTicks(batch.Times.Max()) + Duration.FromSeconds(Speed)
            : Open;
        return new DemoDay(session, prices, start);
    }

    public Instant GetCurrentInstant() => Instant.Min(Close, start + (Duration.FromTimeSpan(played.Elapsed) * Speed));

    /// <summary>Whatever stops it, the console stays up.</summary>
    public async Task PlayAsync(Invocation run)
    {
        try
        {
            await PlayToTheCloseAsync(run);
        }
        catch (Exception error)
        {
            if (!run.Cancellation.IsCancellationRequested)
                run.Notify($"The simulated day has stopped: {error.Message}");
        }
    }

    private async Task PlayToTheCloseAsync(Invocation run)
    {
        await session.StartAsync(durable: false);
        played.Start();
        for (int batch = 1; GetCurrentInstant() is var now && now < Close; batch++)
        {
            var ticks = new FactSet(Prices: [], Others: [.. TicksAt(now, batch)]);
            await session.SendAsync<Recorded<ImportResult>>(new ImportFacts(session.Actor, new InputRead(ticks, [])));
            await Task.Delay(Pause, run.Cancellation);
        }
        run.Notify("The simulated day has closed. Its line stays on each index's Live tab.");
    }

    /// <summary>
    /// A third of the securities trade in each batch. Now and then one has its point in the wrong place.
    /// </summary>
    private IEnumerable<Fact> TicksAt(Instant time, int batch)
    {
        double minutes = (time - Open).TotalMinutes;
        bool isWild = batch % BatchesBetweenWildTicks == 0;
        foreach (var (place, (id, opening)) in openingPrices.Index().Where(each => (each.Index + batch) % 3 == 0))
        {
            double move = (0.004 * Wander(minutes, seed: 0)) + (0.006 * Wander(minutes, seed: place + 1));
            decimal price = Math.Max(0.01m, Math.Round(opening * (decimal)(1 + move), decimals: 2));
            yield return new Tick(time, id, isWild ? price * 10 : price);
            isWild = false;
        }
    }

    /// <summary>Like a random walk from 0, but a function of the time, so that a later run joins up.</summary>
    private static double Wander(double minutes, int seed)
    {
        var random = new Random(seed);
        double sum = 0;
        for (double period = 400; period > 0.3; period /= 1.9)
        {
            double phase = Math.Tau * random.NextDouble();
            sum += Math.Sqrt(period / 1600) * (Math.Sin(phase + (Math.Tau * minutes / period)) - Math.Sin(phase));
        }
        return sum;
    }
}
