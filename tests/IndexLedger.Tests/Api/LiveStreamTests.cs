using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Live;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Tests.Api;

public class LiveStreamTests(TestPostgres postgres)
{
    [Fact]
    public async Task Levels_reach_both_nodes_a_client_resumes_on_the_other_and_a_revoked_key_ends_its_stream()
    {
        await using var live = await LiveService.NewAsync(postgres);
        string first = await live.Service.ListenAsync(live.Configure);
        string second = await live.Service.ListenAsync(live.Configure);
        string key = live.Service.Keys[Role.Reader];
        using var ofAll = await Subscription.OpenAsync(second, "live", key);
        string? lastId;
        using (var ofOne = await Subscription.OpenAsync(first, "indices/p/live", key))
        {
            await live.TickAsync(0, ("A", 61));
            Assert.Equal(
                """[{"index":"p","date":"2021-04-12","time":"2021-04-12T14:00:00Z","level":101,"status":"partial","""
                    + "\"priced\":0.6,\"fresh\":0.6}]",
                (await ofOne.NextAsync())?.Data
            );
            lastId = ofOne.LastId;
        }

        await live.TickAsync(1, ("B", 41));
        await live.TickAsync(2, ("B", 42));
        using var resumed = await Subscription.OpenAsync(second, "live?indices=p&after=0", key, lastId);
        await live.TickAsync(3, ("B", 43));
        Assert.Equal("p 101, q 101", await ofAll.NextLevelsAsync());
        foreach (int level in new[] { 102, 103, 104 })
        {
            Assert.Equal($"p {level}", await resumed.NextLevelsAsync());
            Assert.Equal($"p {level}, q {level}", await ofAll.NextLevelsAsync());
        }

        (string Path, string? LastId, HttpStatusCode Status, string Says)[] refusals =
        [
            ("live?indices=p,nothing", null, HttpStatusCode.NotFound, "no index"),
            ("live", "yesterday", HttpStatusCode.BadRequest, "a position from 0"),
            ("live?after=99999", null, HttpStatusCode.BadRequest, "a position from 0"),
            ("indices/p/live?knownAt=1", null, HttpStatusCode.BadRequest, "takes no knownAt"),
        ];
        foreach (var (path, id, status, says) in refusals)
        {
            using var refused = await Subscription.OpenAsync(first, path, key, id);
            Assert.Equal((path, status), (path, refused.Response.StatusCode));
            AssertSays(await refused.Response.Content.ReadAsStringAsync(Cancellation), says);
        }

        var revocation = new RevokeUser(Actor.OperatingSystemUser("owner"), "the-reader", "left");
        await live.Service.Ledger.Session.SendAsync<Recorded<string>>(revocation);
        var end = Assert.NotNull(await ofAll.NextAsync());
        Assert.Equal("end", end.EventType);
        AssertSays(end.Data, "revoked");
        Assert.Null(await ofAll.NextAsync());
    }

    [Fact]
    public async Task A_stream_ends_when_its_token_expires()
    {
        // Clocks may differ by five minutes, so this one has ten seconds left.
        const double NearlyExpired = -5 + (10 / 60.0);
        await using var provider = await IdentityProvider.StartAsync();
        await using var live = await LiveService.NewAsync(postgres);
        string url = await live.Service.ListenAsync(options =>
            live.Configure(options) with
            {
                Oidc = provider.Options,
            }
        );
        using var lasting = await Subscription.OpenAsync(url, "live?indices=p", provider.Token("r-1", ["reader"]));
        string token = provider.Token("r-2", ["reader"], minutes: NearlyExpired);
        using var expiring = await Subscription.OpenAsync(url, "live?indices=p", token);

        var end = Assert.NotNull(await expiring.NextAsync());

        Assert.Equal("end", end.EventType);
        AssertSays(end.Data, "sign-in has ended");
        await live.TickAsync(0, ("A", 61));
        Assert.Equal("p 101", await lasting.NextLevelsAsync());
        Assert.Null(await expiring.NextAsync());
    }

    [Fact]
    public async Task A_client_that_reads_nothing_holds_up_no_other_and_then_misses_nothing()
    {
        // Far more than the node keeps in memory, and than the sockets' buffers hold.
        const int Batches = 100;
        const int Copies = 2000;
        await using var live = await LiveService.NewAsync(postgres);
        string url = await live.Service.ListenAsync(live.Configure);
        await live.TickAsync(0, ("A", 61));
        string key = live.Service.Keys[Role.Reader];
        using var slow = await Subscription.OpenAsync(url, "live?indices=q", key);
        using var quick = await Subscription.OpenAsync(url, "live?indices=p", key);

        var ledger = live.Service.Ledger;
        var last = await (await ledger.ViewAsync()).LastAsync(LiveStreams.AllLevels);
        var json = JsonNode.Parse(last!.Payload)!;
        json["statuses"] = JsonSerializer.SerializeToNode(Enumerable.Repeat("live", Copies + 1));
        var sent = json.Deserialize<LiveLevelsSent>(LedgerJson.Options)!;
        for (int level = 1; level <= Batches; level++)
        {
            var large = sent with
            {
                Indices = ["p", .. Enumerable.Repeat("q", Copies)],
                Levels = new([.. Enumerable.Repeat((decimal)level, Copies + 1)]),
                Priced = new(new decimal[Copies + 1]),
                Fresh = new(new decimal[Copies + 1]),
            };
            var decision = new Decision<int>(0, [new PendingEvent(LiveStreams.Levels(sent.Time), large)]);
            await ledger.Session.Ledger.WriteAsync(Actor.Policy, _ => Task.FromResult(decision), Cancellation);
            Assert.Equal($"p {level}", await quick.NextLevelsAsync());
        }

        for (int level = 1; level <= Batches; level++)
            Assert.Contains($"\"level\":{level},", (await slow.NextAsync())?.Data);
    }
}
