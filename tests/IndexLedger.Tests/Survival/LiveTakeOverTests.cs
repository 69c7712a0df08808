using IndexLedger.Database;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Live;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Tests.Survival;

/// <summary>Two real nodes, on the real clock, and a market that is open whenever the test runs.</summary>
[Trait("Suite", "Soak")]
public class LiveTakeOverTests
{
    [Fact]
    public async Task When_the_node_that_calculates_dies_another_goes_on_and_a_stream_misses_no_recorded_level()
    {
        using var folder = new ScratchFolder();
        await using var server = await EmbeddedPostgres.OpenAsync(folder.Path, _ => { }, Cancellation);
        await using var ledger = await TestLedger.OpenAsync(server.ConnectionString);
        await PublishYesterdayAsync(ledger);
        var addReader = new AddUser(Actor.OperatingSystemUser("owner"), "reader-1", Role.Reader);
        var (reader, _) = await ledger.Session.SendAsync<Recorded<IssuedKey>>(addReader);
        Task TickAsync(decimal price) =>
            ledger.ImportAsync(FactSet.Of([new Tick(SystemClock.Instance.GetCurrentInstant(), "A", price)]));
        Task<List<Csv.Row>> SentAsync() => ledger.RowsAsync(new LiveLevelsQuery("p"));

        var cli = new Executable("--database", server.ConnectionString);
        using var calculating = await Node.StartAsync(cli, "serve");
        await TickAsync(101);
        await Wait.UntilAsync(async () => (await SentAsync()).Count > 0, "the only node sent a level");
        using var other = await Node.StartAsync(cli, "serve");
        using var stream = await Subscription.OpenAsync(other.Url, "live?after=0", reader.Key);

        calculating.Kill();
        await TickAsync(102);

        List<string?> received = [];
        string levels;
        do
        {
            levels = await stream.NextLevelsAsync();
            received.Add(stream.LastId);
        } while (levels == "p 101");
        Assert.Equal("p 102", levels);
        var sent = await SentAsync();
        Assert.Equal(sent.Take(received.Count).Select(row => row["position"]), received);
        Assert.Distinct(sent.Select(row => row["time"]));
        Assert.Equal(0, LiveReplayQuery.CountDifferences(await ledger.AskAsync(new LiveReplayQuery("p"))));
    }

    private static async Task PublishYesterdayAsync(TestLedger ledger)
    {
        // It is about noon there. These zones' signs are reversed.
        var now = SystemClock.Instance.GetCurrentInstant();
        string zone = $"Etc/GMT{now.InUtc().Hour - 12:+0;-0}";
        var today = now.InZone(DateTimeZoneProviders.Tzdb[zone]).Date;
        var yesterday = today.PlusDays(-1);
        string weekend = $"{today.PlusDays(3).DayOfWeek}".ToLowerInvariant();
        Fact[] facts =
        [
            new CalendarSpan(today.PlusYears(-2), "ALWAYS", today.PlusYears(2), weekend, zone),
            new Close(yesterday, "A", 100),
            new MemberAdded(yesterday, SmallMarket.Universe, "A"),
        ];
        await ledger.ImportAsync(FactSet.Of(facts));
        const string Yaml = "extends: price-weighted\ncalendar: ALWAYS\nlive: {every_seconds: 1}";
        await ledger.CreateAsync("p", SmallMarket.Rulebook(Yaml, $"{yesterday:R}"));
        await ledger.CalculateAsync();
    }
}
