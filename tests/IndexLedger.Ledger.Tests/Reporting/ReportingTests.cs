using IndexLedger.Database;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using Npgsql;

namespace IndexLedger.Ledger.Tests.Reporting;

public class ReportingTests(TestPostgres postgres)
{
    private const string Status = "select position, ledger_position, is_current from reporting.status";

    [Fact]
    public async Task It_answers_as_the_queries_do_at_each_position_of_absorption_restatement_and_retraction()
    {
        await using var ledger = await PublishedLedgerAsync("price-weighted");
        List<long> positions = [];
        async Task CatchUpAsync()
        {
            // Batches that cut transactions.
            await ledger.CatchUpAsync(batchSize: 3);
            positions.Add(await ledger.PositionAsync());
        }

        await ledger.CorrectAsync(new CorporateAction(Day("2021-06-02"), "B", ActionType.Split, Ratio: 2));
        await CatchUpAsync();
        await ledger.VoteAsync(1, approves: false);
        await ledger.CalculateAsync("2021-06-10");
        await CatchUpAsync();
        Assert.Equal(
            ["2021-06-07|the error of case 1 is put right"],
            await ledger.SelectAsync("select effective_date, cause from reporting.divisors where step = 0")
        );
        await ledger.Session.SendAsync<Recorded<int>>(new ReopenCase(TestLedger.Member, 1, "a test"), durable: true);
        await ledger.ApproveAllAsync();
        await CatchUpAsync();
        await ledger.CorrectAsync(
            new Closure(Day("2021-05-28"), "XNYS", "an outage"),
            new Close(Day("2021-06-03"), "C", 11)
        );
        await ledger.ApproveAllAsync();
        await CatchUpAsync();

        await ledger.AssertReportsAsQueriesDoAsync();
        foreach (long position in positions.Append(positions[1] - 1))
            await ledger.AssertReportsAsQueriesDoAsync(position);
        Assert.Equal(
            ["2021-05-28"],
            await ledger.SelectAsync("select distinct effective_date from reporting.day_versions where retracted")
        );
        const string OfAction = "effective_date, security_id, kind, amount";
        string[] known = ["2021-05-26|A|dividend|0.4", "2021-06-09|C|special_dividend|"];
        Assert.Equal(
            known,
            await ledger.SelectAsync($"select {OfAction} from reporting.actions_at({positions[1]}) order by 1")
        );
        Assert.Equal(
            [known[0], "2021-06-02|B|split|", known[1]],
            await ledger.SelectAsync($"select {OfAction} from reporting.actions order by 1")
        );

        await TestPostgres.RunAsync(ledger.Database, "update indexledger.reported_days set price_return = 1");
        await ledger.Session.SendAsync<Rebuilt>(new RebuildProjections(TestLedger.Operator));
        await ledger.AssertReportsAsQueriesDoAsync();
        await ledger.AssertReportsAsQueriesDoAsync(positions[1]);
    }

    [Fact]
    public async Task It_says_how_far_it_is_and_takes_no_word_from_the_sequence()
    {
        await using var ledger = await PublishedLedgerAsync();
        long first = await ledger.PositionAsync();
        // As after a failed write, whose numbers the next one uses again.
        await TestPostgres.RunAsync(ledger.Database, "select setval('indexledger.mt_events_sequence', 100000)");
        await ledger.CatchUpAsync();
        Assert.Equal([$"{first}|{first}|true"], await ledger.SelectAsync(Status));

        await ledger.CalculateAsync("2021-06-30");
        long last = await ledger.PositionAsync();
        Assert.Equal([$"{first}|{last}|false"], await ledger.SelectAsync(Status));
        var refusal = await Assert.ThrowsAsync<PostgresException>(() =>
            ledger.SelectAsync($"select * from reporting.levels_at({last})")
        );
        AssertSays(refusal.Message, $"has reached position {first}, and not {last}");

        // As after a restore.
        await TestPostgres.RunAsync(ledger.Database, "select setval('indexledger.mt_events_sequence', 1)");
        await ledger.CatchUpAsync();
        await ledger.AssertReportsAsQueriesDoAsync();
        var review = await ledger.RowsAsync(new ConstituentsQuery("x", Day("2021-06-18"), NextOpen: true));
        Assert.Equal(
            review.Select(row => $"{row["id"]}|{row["shares"]}|{row["weight"]}|0.3333").Order(),
            await ledger.SelectAsync(
                "select security_id, shares, weight, round(target_weight, 4) from reporting.baskets "
                    + "where effective_date = '2021-06-18' order by 1"
            )
        );

        await ledger.ImportAsync(FactSet.Of([new Tick(Instant.FromUtc(2021, 7, 1, 14, 30), "A", 64)]));
        long ticked = await ledger.PositionAsync();
        Assert.Equal([$"{ticked}|{ticked}|true"], await ledger.SelectAsync(Status));
        await ledger.AssertReportsAsQueriesDoAsync(ticked);
    }

    [Fact]
    public async Task A_failure_stops_it_and_shows_no_part_of_a_transaction()
    {
        await using var ledger = await PublishedLedgerAsync();
        const string Table = "indexledger.reported_days";
        await TestPostgres.RunAsync(
            ledger.Database,
            $"alter table {Table} add constraint jam check (effective_date < '2021-06-03')"
        );

        var failure = await Assert.ThrowsAnyAsync<Exception>(() => ledger.CatchUpAsync(batchSize: 2));
        AssertSays($"{failure}", "jam");
        var rebuild = new AsyncDaemon(ledger.Session.Ledger, Cancellation) { BatchSize = 2 }.RebuildAsync();
        AssertSays(DatabaseFaults.Describe(await Assert.ThrowsAnyAsync<Exception>(() => rebuild)), "jam");
        Assert.NotEmpty(await ledger.SelectAsync($"select 1 from {Table}"));
        Assert.Empty(await ledger.SelectAsync("select 1 from reporting.levels"));
        Assert.Equal(["false"], await ledger.SelectAsync("select is_current from reporting.status"));

        await TestPostgres.RunAsync(ledger.Database, $"alter table {Table} drop constraint jam");
        await Task.WhenAll(ledger.CatchUpAsync(), ledger.CatchUpAsync());
        await ledger.AssertReportsAsQueriesDoAsync();
    }

    [Fact]
    public async Task The_daemon_keeps_no_connection_once_it_has_caught_up()
    {
        await using var published = await PublishedLedgerAsync();
        await using var ledger = await TestLedger.OpenAsync($"{published.Database};Application Name=watched");
        await ledger.CatchUpAsync();

        // The ledger's own pool for reading keeps one.
        const string Sql = "select count(*) from pg_stat_activity where application_name = 'watched'";
        await Wait.UntilAsync(async () => await published.SelectAsync(Sql) is ["1"], "its connections closed");
    }

    [Fact]
    public async Task A_case_lapses_with_its_index()
    {
        await using var ledger = await PublishedLedgerAsync();
        await ledger.CreateAsync("y", SmallMarket.Rulebook("extends: equal-weight", "2021-05-24"));
        await ledger.ProposeAsync("y", new Forcing(Day("2021-06-22"), "C", In: false));
        long proposed = await ledger.PositionAsync();
        await ledger.Session.SendAsync<Recorded<string>>(new RetireIndex(TestLedger.Operator, "y"));
        await ledger.CatchUpAsync();

        Assert.Equal(
            ["y|proposal|open"],
            await ledger.SelectAsync($"select index_id, kind, status from reporting.cases_at({proposed})")
        );
        Assert.Empty(await ledger.SelectAsync("select 1 from reporting.cases"));
    }

    [Fact]
    public async Task An_earlier_ledger_gains_it_and_the_documented_role_reads_it_and_nothing_else()
    {
        await using var ledger = await PublishedLedgerAsync();
        await TestPostgres.RunAsync(
            ledger.Database,
            """
            drop schema reporting cascade;
            drop table indexledger.reported_days, indexledger.reported_baskets, indexledger.reported_cases;
            comment on table indexledger.mt_streams is '';
            create schema reporting create table levels (theirs int);
            """
        );
        var clash = await Assert.ThrowsAnyAsync<Exception>(ledger.Session.PrepareToWriteAsync);
        AssertSays($"{clash}", "that IndexLedger did not make");
        await TestPostgres.RunAsync(ledger.Database, "alter schema reporting rename to theirs");
        await ledger.Session.PrepareToWriteAsync();
        await ledger.CatchUpAsync();

        // Rolled back, since a role belongs to the whole server.
        string role = $"analyst_{Guid.NewGuid():N}";
        Task<object?> AsRoleAsync(string sql) =>
            TestPostgres.RunAsync(
                ledger.Database,
                $"""
                begin; create role {role};
                grant usage on schema reporting to {role};
                grant select on all tables in schema reporting to {role};
                set local role {role}; {sql}; rollback
                """
            );
        const string Count = "select count(*) from reporting.levels_at((select position from reporting.status))";
        Assert.Equal(2L * (await ledger.LevelsAsync("x")).Count, await AsRoleAsync(Count));
        foreach (string sql in new[] { "select * from indexledger.mt_events", "delete from indexledger.reported_days" })
        {
            AssertSays(
                (await Assert.ThrowsAsync<PostgresException>(() => AsRoleAsync(sql))).Message,
                "permission denied"
            );
        }
        await Assert.ThrowsAsync<PostgresException>(() => ledger.SelectAsync("delete from reporting.levels"));
    }

    private async Task<TestLedger> PublishedLedgerAsync(string rulebook = "equal-weight")
    {
        var ledger = await TestLedger.NewAsync(postgres);
        var market = new SmallMarket("2021-05-24", "2021-06-30")
            .Stock("A", 60)
            .Stock("B", 40)
            .Stock("C", 10)
            .From("2021-05-27", "A", 63)
            .From("2021-06-02", "B", 20.5m)
            .Action("2021-05-26", "A", ActionType.Dividend, amount: 0.4m)
            .Action("2021-06-09", "C", ActionType.SpecialDividend, amount: 0.5m);
        await ledger.ImportAsync(market.Facts);
        await ledger.CreateAsync("x", SmallMarket.Rulebook($"extends: {rulebook}", "2021-05-24"));
        await ledger.CreateAsync(
            "fee",
            RulebookFile.Parse("{underlying: x, derived: {type: decrement, fee: 2%}}", "fee.yaml")
        );
        await ledger.CalculateAsync("2021-06-04");
        return ledger;
    }
}
