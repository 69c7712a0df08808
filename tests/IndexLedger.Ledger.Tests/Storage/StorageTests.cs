using System.Text;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using Npgsql;

namespace IndexLedger.Ledger.Tests.Storage;

public class StorageTests(TestPostgres postgres)
{
    [Theory]
    [InlineData("update indexledger.mt_events set user_name = 'someone'")]
    [InlineData("delete from indexledger.mt_events where seq_id = 1")]
    [InlineData("truncate indexledger.mt_events")]
    [InlineData("delete from indexledger.mt_streams")]
    [InlineData("truncate indexledger.mt_streams cascade")]
    public async Task The_database_refuses_to_change_events(string sql)
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync("date,id,close\n2021-03-19,A,10");
        AssertSays(
            (await Assert.ThrowsAsync<PostgresException>(() => TestPostgres.RunAsync(ledger.Database, sql))).Message,
            "append-only"
        );
    }

    [Fact]
    public async Task A_guard_that_was_switched_off_is_back_before_the_next_write()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await TestPostgres.RunAsync(ledger.Database, "alter table indexledger.mt_events disable trigger forbid_change");
        await ledger.ImportAsync("date,id,close\n2021-03-19,A,10");
        await Assert.ThrowsAsync<PostgresException>(() =>
            TestPostgres.RunAsync(ledger.Database, "delete from indexledger.mt_events")
        );
    }

    [Fact]
    public async Task Every_event_is_chained_from_the_first_with_its_actor_and_time()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        var before = SystemClock.Instance.GetCurrentInstant() - Duration.FromMinutes(1);
        await ledger.ImportAsync(Simulated.Market(seed: 1));
        await ledger.ImportAsync("id,name\nX,\"Société <b>&\"\"\\ 株式会社 🙂\"");
        await ledger.CreateAsync("momentum", Simulated.Rulebook("sp-500-momentum"));
        await ledger.CalculateAsync();

        var events = await AssertChainedAsync(ledger);
        Assert.All(events, recorded =>
            Assert.True(recorded.Stamp.Actor == TestLedger.Operator.Name && recorded.Stamp.RecordedAt > before)
        );
        Assert.All(events, recorded =>
            Assert.Equal(recorded.Data is Engine.Determinations.Determination, recorded.Stamp.Basis is not null)
        );
    }

    [Fact]
    public async Task An_answer_at_a_position_never_changes_under_eight_writers()
    {
        await using var first = await TestLedger.NewAsync(postgres);
        var writing = Task.WhenAll(
            Enumerable
                .Range(0, 8)
                .Select(writer =>
                    Task.Run(async () =>
                    {
                        await using var ledger = await TestLedger.OpenAsync(first.Database);
                        for (int row = 0; row < 12; row++)
                            await ledger.ImportAsync($"date,id,close\n2021-03-19,W{writer}-{row},10");
                    })
                )
        );

        Dictionary<long, int> seen = [];
        while (!writing.IsCompleted)
        {
            var view = await first.ViewAsync();
            seen[view.Position] = (await view.ListAsync(StreamRange.Everything)).Count;
        }
        await writing;

        Assert.True(seen.Count > 2, "The reader must have looked while the writers wrote.");
        Assert.All(seen, read => Assert.Equal(read.Key, read.Value));
        Assert.Equal(8 * 12 * 2, (await AssertChainedAsync(first)).Count);
    }

    [Fact]
    public async Task Calculations_at_once_publish_each_day_once()
    {
        await using var first = await TestLedger.NewAsync(postgres);
        await using var second = await TestLedger.OpenAsync(first.Database);
        await first.ImportAsync(Simulated.Market(seed: 2));
        await first.CreateAsync("equal", Simulated.Rulebook("equal-weight"));
        await Task.WhenAll(first.CalculateAsync(), second.CalculateAsync());

        var days = await (await first.Session.ReadAsync(KnownAt.Now)).SummariesAsync("equal");
        Assert.Equal(SmallMarket.NewYork.Days(Simulated.BaseDate, Simulated.Through), days.Select(day => day.Date));
        Assert.All(days, day => Assert.Equal(1, day.Version));
    }

    [Fact]
    public async Task A_write_that_fails_leaves_no_gap_and_no_trace()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await TestPostgres.RunAsync(
            ledger.Database,
            "alter table indexledger.mt_events add constraint fault check (type <> 'prices_recorded')"
        );
        await Assert.ThrowsAnyAsync<Exception>(() => ledger.ImportAsync("date,id,close\n2021-03-19,A,10"));
        await TestPostgres.RunAsync(ledger.Database, "alter table indexledger.mt_events drop constraint fault");
        await ledger.ImportAsync("date,id,close\n2021-03-19,A,11");
        Assert.Equal(
            ["import_recorded", "prices_recorded"],
            (await AssertChainedAsync(ledger)).Select(recorded => recorded.Stamp.Type)
        );
    }

    [Fact]
    public async Task A_commit_that_fails_for_a_moment_is_not_repeated_outside_the_write_lock()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        // A sequence is not rolled back, so only the first try fails.
        await TestPostgres.RunAsync(
            ledger.Database,
            """
            create sequence tries;
            create function fail_once() returns trigger language plpgsql as
                $$ begin if nextval('tries') = 1 then raise disk_full; end if; return new; end $$;
            create trigger fail_once before insert on indexledger.mt_events for each row execute function fail_once();
            """
        );
        await Assert.ThrowsAnyAsync<Exception>(() => ledger.ImportAsync("date,id,close\n2021-03-19,A,10"));
        Assert.Equal(0, await ledger.PositionAsync());
    }

    [Fact]
    public async Task Known_at_takes_a_position_or_an_instant_and_never_shows_half_a_transaction()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(new SmallMarket("2021-04-01", "2021-04-30").Stock("A", 10).Facts);
        await ledger.CreateAsync("a", SmallMarket.Rulebook("extends: price-weighted", "2021-04-01"));
        await ledger.CalculateAsync("2021-04-09");
        long early = await ledger.PositionAsync();
        await ledger.CalculateAsync();

        var stamps = (await AssertChainedAsync(ledger)).ConvertAll(recorded => recorded.Stamp);
        Assert.Equal(6, (await ledger.RowsAsync(new LevelsQuery("a"), early)).Count);
        Assert.Equal(early, (await ledger.ViewAsync(early + 3)).Position);
        Assert.Equal(
            early,
            (await ledger.Session.ReadAsync(new(Instant: stamps[^1].RecordedAt - Duration.FromTicks(10)))).View.Position
        );
        Assert.Equal(stamps.Count, (await ledger.Session.ReadAsync(new(Instant: stamps[^1].RecordedAt))).View.Position);
        await AssertRefusedAsync(() => ledger.ViewAsync(stamps.Count + 1), "no position");
    }

    [Fact]
    public async Task A_ledger_of_a_newer_format_is_refused()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await TestPostgres.RunAsync(
            ledger.Database,
            "comment on table indexledger.mt_events is 'IndexLedger format 99'"
        );
        await AssertRefusedAsync(() => TestLedger.OpenAsync(ledger.Database), "format 99", "Upgrade");
    }

    [Theory]
    [InlineData("""{"b":1.50,"a":[1E-05,-0,"\u00e9"]}""", """{"a": [0.00001, 0, "é"], "b": 15e-1}""", true)]
    [InlineData("""{"a":100}""", """{"a":10}""", false)]
    [InlineData("""{"a":-1}""", """{"a":1}""", false)]
    [InlineData("""["ab","c"]""", """["a","bc"]""", false)]
    [InlineData("""["1"]""", """[1]""", false)]
    public void The_hash_ignores_spelling_and_nothing_else(string one, string other, bool same) =>
        Assert.Equal(
            same,
            HashChain
                .Digest("", Encoding.UTF8.GetBytes(one))
                .SequenceEqual(HashChain.Digest("", Encoding.UTF8.GetBytes(other)))
        );

    private static async Task<List<RecordedEvent>> AssertChainedAsync(TestLedger ledger)
    {
        var events = await (await ledger.ViewAsync()).ListAsync(StreamRange.Everything);
        string hash = HashChain.Start;
        foreach (var (at, recorded) in events.Index())
        {
            hash = HashChain.Next(hash, recorded.Stamp, HashChain.Digest(recorded.Stamp.Type, recorded.Payload));
            Assert.Equal((at + 1, recorded.Stamp.Type, hash), (recorded.Position, recorded.Stamp.Type, recorded.Hash));
        }
        return events;
    }
}
