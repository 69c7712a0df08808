using IndexLedger.Engine.Facts;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Live;

namespace IndexLedger.Tests.Support;

/// <summary>
/// A service with the price-weighted indices p and q, of A at 60 and B at 40, on a market day whose clock the test
/// moves.
/// </summary>
internal sealed class LiveService(TestService service) : IClock, IAsyncDisposable
{
    private static readonly Instant Open = Instant.FromUtc(2021, 4, 12, 14, 0);

    private volatile int second = -1;

    public TestService Service => service;

    public static async Task<LiveService> NewAsync(TestPostgres postgres)
    {
        var service = await TestService.NewAsync(postgres);
        await service.Ledger.ImportAsync(
            new SmallMarket("2021-04-01", "2021-04-09").Stock("A", 60).Stock("B", 40).Facts
        );
        var rulebook = SmallMarket.Rulebook("extends: price-weighted\nlive: {every_seconds: 1}", "2021-04-01");
        await service.Ledger.CreateAsync("p", rulebook);
        await service.Ledger.CreateAsync("q", rulebook);
        await service.Ledger.CalculateAsync();
        return new LiveService(service);
    }

    public Instant GetCurrentInstant() => Open + Duration.FromSeconds(second);

    public ServiceOptions Configure(ServiceOptions options) =>
        options with
        {
            MarketClock = this,
            StreamCheckInterval = TimeSpan.FromMilliseconds(300),
        };

    /// <summary>Moves the clock to a second, with these ticks in it, and waits until its levels are recorded.</summary>
    public async Task TickAsync(int at, params (string Id, decimal Price)[] ticks)
    {
        var time = Open + Duration.FromSeconds(at);
        await service.Ledger.ImportAsync(FactSet.Of(ticks.Select(tick => new Tick(time, tick.Id, tick.Price))));
        second = at;
        await Wait.UntilAsync(
            async () => (await service.Ledger.AskAsync(new LiveLevelsQuery("p", From: time))).Rows.Count > 0,
            $"the levels of second {at} were recorded"
        );
    }

    public ValueTask DisposeAsync() => service.DisposeAsync();
}
