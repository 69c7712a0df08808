using IndexLedger.Files.Reports;
using Npgsql;

namespace IndexLedger.Tests.Survival;

/// <summary>
/// Kills the program at the worst moment: while its transaction has written rows and has not committed.
/// </summary>
public class KillTests(TestPostgres postgres)
{
    private const int StallLock = 1;

    [Fact]
    public async Task A_killed_import_or_calculation_leaves_nothing_half_written_and_the_next_run_carries_on()
    {
        using var folder = new ScratchFolder();
        var market = Simulated.Market(seed: 11);
        FactFiles.Write(market, folder.Path);
        await using var undisturbed = await TestLedger.NewAsync(postgres);
        await using var ledger = await TestLedger.NewAsync(postgres);
        var cli = new Executable("--database", ledger.Database);

        await KillAsync(ledger, "new.seq_id = 300", "import", folder.Path);
        Assert.Equal(0, await ledger.PositionAsync());
        await cli.RunAsync("import", folder.Path);
        await undisturbed.ImportAsync(market);
        foreach (var each in new[] { ledger, undisturbed })
            await each.CreateAsync("m", Simulated.Rulebook("sp-500-momentum"));
        await undisturbed.CalculateAsync();

        await KillAsync(ledger, "new.stream_id = 'days/m/2021-04' and new.version = 5", "calculate", "m");
        var partial = await ledger.DeterminationsAsync("m");
        var expected = await undisturbed.DeterminationsAsync("m");
        Assert.InRange(partial.Count, 1, expected.Count - 1);
        await cli.RunAsync("calculate", "m");
        Assert.Equal(expected, await ledger.DeterminationsAsync("m"));
    }

    /// <summary>Stalls the command at the insert of one event, on a lock that is held here, and kills it.</summary>
    /// <param name="atRow">The SQL condition that picks the event.</param>
    private static async Task KillAsync(TestLedger ledger, string atRow, params string[] command)
    {
        await TestPostgres.RunAsync(
            ledger.Database,
            $"""
            create or replace function stall() returns trigger language plpgsql as
                $$ begin perform pg_advisory_xact_lock({StallLock}); return new; end $$;
            create trigger stall before insert on indexledger.mt_events
                for each row when ({atRow}) execute function stall();
            """
        );

        await using (var holder = new NpgsqlConnection($"{ledger.Database};Pooling=false"))
        {
            await holder.OpenAsync(Cancellation);
            await using var takeLock = new NpgsqlCommand($"select pg_advisory_lock({StallLock})", holder);
            await takeLock.ExecuteNonQueryAsync(Cancellation);

            using var process = new Executable("--database", ledger.Database).Start(command);
            await Wait.UntilAsync(async () => process.HasExited || await IsStalledAsync(ledger), "the command stalled");
            Assert.False(process.HasExited, "The command ended before it could be killed.");
            process.Kill();
            await process.WaitForExitAsync(Cancellation);
        }

        await TestPostgres.RunAsync(ledger.Database, "drop trigger stall on indexledger.mt_events");
    }

    private static async Task<bool> IsStalledAsync(TestLedger ledger)
    {
        string waiters = $"""
            select 1 from pg_locks join pg_database on pg_database.oid = database
            where locktype = 'advisory' and objid = {StallLock} and not granted and datname = current_database()
            """;
        return await TestPostgres.RunPooledAsync(ledger.Database, waiters) is not null;
    }
}
