using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Live;

namespace IndexLedger.Ledger.Tests.Live;

/// <summary>
/// A price-weighted index of A at 60 and B at 40, whose level is their sum, on the day after its last.
/// </summary>
internal sealed class LiveDay(TestLedger ledger) : IAsyncDisposable
{
    public static readonly Instant Open = Instant.FromUtc(2021, 4, 12, 14, 0);

    private LiveCalculator? calculator;

    public TestLedger Ledger => ledger;
    public List<string> Warnings { get; } = [];

    public static SmallMarket Market() => new SmallMarket("2021-04-01", "2021-04-09").Stock("A", 60).Stock("B", 40);

    public static async Task<LiveDay> NewAsync(TestPostgres postgres, string rules, SmallMarket? market = null)
    {
        var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync((market ?? Market()).Facts);
        await ledger.CreateAsync("p", SmallMarket.Rulebook($"extends: price-weighted\n{rules}", "2021-04-01"));
        await ledger.CalculateAsync();
        return new LiveDay(ledger);
    }

    public static Tick TickAt(int second, string id, decimal price) =>
        new(Open + Duration.FromSeconds(second), id, price);

    public LiveCalculator NewCalculator() => new(ledger.Session.Ledger, Warnings.Add);

    public void Restart() => calculator = null;

    public Task TickAsync(params Tick[] ticks) => ledger.ImportAsync(FactSet.Of(ticks));

    public async Task StepAsync(params int[] seconds)
    {
        calculator ??= NewCalculator();
        foreach (int second in seconds)
        {
            await calculator.StepAsync(Open + Duration.FromSeconds(second), Cancellation);
            await calculator.Settled;
        }
    }

    /// <summary>Each as its second, level and status.</summary>
    public async Task<string[]> SentAsync(string index = "p")
    {
        var rows = await ledger.RowsAsync(new LiveLevelsQuery(index, Day("2021-04-12")));
        double SecondOf(Csv.Row row) => (DateTimeOffset.Parse(row["time"]) - Open.ToDateTimeOffset()).TotalSeconds;
        return [.. rows.Select(row => $"{SecondOf(row)} {row.Exact("level"):0.####} {row["status"]}")];
    }

    public async Task AssertReplaysAsync(string index = "p")
    {
        var replay = await ledger.AskAsync(new LiveReplayQuery(index, Day("2021-04-12")));
        Assert.NotEmpty(replay.Rows);
        Assert.Equal(0, LiveReplayQuery.CountDifferences(replay));
    }

    public ValueTask DisposeAsync() => ledger.DisposeAsync();
}
