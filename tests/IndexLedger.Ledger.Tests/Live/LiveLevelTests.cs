using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Live;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;
using static IndexLedger.Ledger.Tests.Live.LiveDay;

namespace IndexLedger.Ledger.Tests.Live;

public class LiveLevelTests(TestPostgres postgres)
{
    private const string EverySecond = "live: {every_seconds: 1}";

    [Fact]
    public async Task By_default_a_level_goes_every_15_seconds_says_how_well_it_is_priced_and_disturbs_nothing()
    {
        await using var day = await NewAsync(postgres, rules: "");
        long before = await day.Ledger.PositionAsync();
        await day.StepAsync(0);
        await day.TickAsync(TickAt(1, "A", 61), TickAt(20, "B", 41), TickAt(100, "A", 62));
        await day.StepAsync(1, 14, 15, 16, 30, 47, 75, 105, 1890, 1905);

        // The level of second 45 is late, and none goes half an hour after the last tick.
        string[] expected =
        [
            "15 101 partial",
            "30 102 live",
            "47 102 live",
            "75 102 stale",
            "105 103 live",
            "1890 103 stale",
        ];
        Assert.Equal(expected, await day.SentAsync());
        var rows = await day.Ledger.RowsAsync(new LiveLevelsQuery("p"));
        Assert.Equal((0.6m, 1m, 0.4m), (rows[0].Exact("priced"), rows[3].Exact("priced"), rows[3].Exact("fresh")));
        await day.AssertReplaysAsync();

        var view = await day.Ledger.ViewAsync();
        Assert.Empty(await view.ListAsync(new EventQuery(Streams.NotFacts, After: before)));
        Assert.Empty((await day.Ledger.AskAsync(new EventFeed(before), TestLedger.Reader)).Rows);
        Assert.DoesNotContain("live level", await day.Ledger.CsvAsync(new AuditLogQuery()));
        Assert.Equal(6, (await day.Ledger.RowsAsync(new AuditLogQuery(Kind: "live_levels_sent"))).Count);
        Assert.DoesNotContain("every_seconds", (await IndexRecord.GetAsync(view, "p")).Created.Rulebook);
        Assert.Null((await day.Ledger.VerifyAsync()).Fault);
    }

    [Fact]
    public async Task A_wild_tick_is_set_aside_once_and_a_real_jump_counts_from_its_third_tick()
    {
        await using var day = await NewAsync(postgres, EverySecond);
        decimal[] prices = [600, 61, 61, 30, 30.5m, 31];
        foreach (var (second, price) in prices.Index())
        {
            await day.TickAsync(TickAt(second, "A", price), TickAt(second, "B", 40));
            await day.StepAsync(second);
            if (second == 3)
                day.Restart();
        }

        string[] expected = ["0 100 partial", "1 101 live", "2 101 live", "3 101 live", "4 101 live", "5 71 live"];
        Assert.Equal(expected, await day.SentAsync());
        var wild = await day.Ledger.RowsAsync(new WildTicksQuery("p"));
        Assert.Equal(
            [(600m, 60m), (30m, 61m), (30.5m, 61m)],
            wild.Select(row => (row.Exact("price"), row.Exact("expected")))
        );
        await AssertRefusedAsync(() => day.Ledger.AskAsync(new WildTicksQuery("p"), TestLedger.Reader), "role");
        await day.AssertReplaysAsync();
    }

    [Fact]
    public async Task A_rate_that_ticks_either_way_round_moves_the_level_and_a_wild_one_does_not()
    {
        var rates = Enumerable.Range(0, 9).Select(days => new FxRate(Day("2021-04-01").PlusDays(days), "GBP", 0.8m));
        var market = new SmallMarket("2021-04-01", "2021-04-09")
            .Stock("A", 50)
            .Stock("B", 4000)
            .Detail("B", "currency", "GBX")
            .Add(rates);
        await using var day = await NewAsync(postgres, EverySecond, market);
        await day.Ledger.ImportAsync(
            """
            time,id,price
            2021-04-12T14:00:00Z,A,50
            2021-04-12T14:00:00Z,B,4040
            2021-04-12T14:00:01Z,USDGBP,0.808
            2021-04-12T14:00:02Z,GBPUSD,1.26
            2021-04-12T14:00:03Z,GBPUSD,1.4
            """
        );
        await day.StepAsync(0, 1, 2, 3);

        Assert.Equal(["0 100.5 live", "1 100 live", "2 100.904 live", "3 100.904 live"], await day.SentAsync());
        Assert.Equal("GBPUSD", Assert.Single(await day.Ledger.RowsAsync(new WildTicksQuery("p")))["id"]);
        await day.AssertReplaysAsync();
    }

    [Fact]
    public async Task Late_corrected_and_withdrawn_ticks_and_a_late_split_change_only_the_levels_that_follow()
    {
        await using var day = await NewAsync(postgres, EverySecond);
        await day.TickAsync(TickAt(0, "A", 61), TickAt(5, "A", 62), TickAt(0, "B", 40));
        await day.StepAsync(10);
        await day.TickAsync(TickAt(3, "A", 59));
        await day.StepAsync(11);
        await day.Ledger.CorrectAsync(TickAt(5, "A", 63));
        await day.StepAsync(12);
        var tick = new FactSelector(FactKind.Ticks, "A", Day("2021-04-12"), "2021-04-12T14:00:05Z");
        await day.Ledger.Session.SendAsync<Recorded<ImportResult>>(
            new WithdrawFacts(TestLedger.Operator, tick, Stated: null, "a busted trade"),
            durable: true
        );
        await day.StepAsync(13);

        // Until the split is known its price is wild. Then the divisor is 0.8.
        await day.TickAsync(TickAt(14, "B", 21));
        await day.Ledger.ImportAsync(
            FactSet.Of([new CorporateAction(Day("2021-04-12"), "B", ActionType.Split, Ratio: 2)])
        );
        await day.StepAsync(14, 15);

        var sent = await day.SentAsync();
        Assert.Equal(["10 102 live", "11 102 live", "12 103 live", "13 99 live"], sent[..4]);
        Assert.Equal("15 100 live", sent[^1]);
        await day.AssertReplaysAsync();
    }

    [Fact]
    public async Task Two_calculators_record_an_instant_once_and_each_index_keeps_its_own_rules()
    {
        await using var day = await NewAsync(postgres, EverySecond);
        const string Lenient = "extends: price-weighted\nlive: {every_seconds: 2, wild_move: 50%, priced_weight: 60%}";
        await day.Ledger.CreateAsync("q", SmallMarket.Rulebook(Lenient, "2021-04-01"));
        await day.Ledger.CalculateAsync();
        await day.TickAsync(TickAt(0, "A", 61), TickAt(1, "A", 80));
        LiveCalculator[] nodes = [day.NewCalculator(), day.NewCalculator()];
        for (int second = 0; second < 3; second++)
            await Task.WhenAll(nodes.Select(node => node.StepAsync(Open + Duration.FromSeconds(second), Cancellation)));

        Assert.Equal(["0 101 partial", "1 101 partial", "2 101 partial"], await day.SentAsync());
        Assert.Equal(["0 101 live", "2 120 live"], await day.SentAsync("q"));
        Assert.Single(await day.Ledger.RowsAsync(new WildTicksQuery("p")));
        Assert.Empty(await day.Ledger.RowsAsync(new WildTicksQuery("q")));
        await day.AssertReplaysAsync("q");
        Assert.Empty(day.Warnings);
    }

    [Fact]
    public async Task Levels_end_with_the_close_and_begin_again_on_the_next_day()
    {
        const int NextDay = 24 * 3600;
        await using var day = await NewAsync(postgres, EverySecond);
        await day.TickAsync(TickAt(0, "A", 61), TickAt(NextDay, "B", 42));
        await day.StepAsync(0);
        await day.Ledger.ImportAsync("date,id,close\n2021-04-12,A,62\n2021-04-12,B,41");
        await day.Ledger.CalculateAsync();
        await day.StepAsync(1, 2, 3, NextDay - 1, NextDay);

        Assert.DoesNotContain("3 101 partial", await day.SentAsync());
        var next = Assert.Single(await day.Ledger.RowsAsync(new LiveLevelsQuery("p")));
        Assert.Equal(("2021-04-13", 104m), (next["date"], next.Exact("level")));
        await day.AssertReplaysAsync();
    }

    [Fact]
    public async Task A_replay_finds_a_level_that_the_ticks_do_not_give()
    {
        await using var day = await NewAsync(postgres, EverySecond);
        await day.TickAsync(TickAt(0, "A", 61));
        await day.StepAsync(0);
        var sent = (LiveLevelsSent)(await (await day.Ledger.ViewAsync()).LastAsync(LiveStreams.AllLevels))!.Data;
        var wrong = sent with { Time = Open + Duration.FromSeconds(1), Levels = new([101.01m]) };
        var decision = new Decision<int>(0, [new PendingEvent(LiveStreams.Levels(wrong.Time), wrong)]);
        await day.Ledger.Session.Ledger.WriteAsync(TestLedger.Operator, _ => Task.FromResult(decision), Cancellation);

        var rows = await day.Ledger.RowsAsync(new LiveReplayQuery("p"));
        Assert.Equal(
            [("true", 101m), ("false", 101m)],
            rows.Select(row => (row["agrees"], row.Exact("replayed_level")))
        );
    }

    [Theory]
    [InlineData("every_seconds: 0", "every_seconds")]
    [InlineData("every_seconds: 1.5", "whole number")]
    [InlineData("cadence: 5", "every_seconds")]
    public void A_wrong_setting_is_refused(string setting, string says) =>
        AssertRefused(() => SmallMarket.Rulebook($"extends: price-weighted\nlive: {{{setting}}}", "2021-04-01"), says);
}
