using IndexLedger.Files.Reports;

namespace IndexLedger.Tests.Survival;

/// <summary>Kills the program at the worst moment: while its transaction has written rows and has not committed.</summary>
public class KillTests(TestPostgres postgres)
{
    [Fact]
    public async Task A_killed_import_or_calculation_leaves_nothing_half_written_and_the_next_run_carries_on()
    {
        using var folder = new ScratchFolder();
        var market = Simulated.Market(seed: 11);
        FactFiles.Write(market, folder.Path);
        await using var undisturbed = await TestLedger.NewAsync(postgres);
        await using var ledger = await TestLedger.NewAsync(postgres);
        var cli = new Executable("--database", ledger.Database);

        await KillAsync("new.seq_id = 300", "import", folder.Path);
        Assert.Equal(0, await ledger.PositionAsync());
        await cli.RunAsync("import", folder.Path);
        await undisturbed.ImportAsync(market);
        foreach (var each in new[] { ledger, undisturbed })
            await each.CreateAsync("m", Simulated.Rulebook("sp-500-momentum"));
        await undisturbed.CalculateAsync();

        await KillAsync("new.stream_id = 'days/m/2021-04' and new.version = 5", "calculate", "m");
        var (partial, expected) = (await ledger.DeterminationsAsync("m"), await undisturbed.DeterminationsAsync("m"));
        Assert.InRange(partial.Count, 1, expected.Count - 1);
        await cli.RunAsync("calculate", "m");
        Assert.Equal(expected, await ledger.DeterminationsAsync("m"));

        async Task KillAsync(string atRow, params string[] command)
        {
            await TestPostgres.RunAsync(
                ledger.Database,
                $"""
                create or replace function stall() returns trigger language plpgsql as $$ begin perform pg_sleep(2); return new; end $$;
                create trigger stall before insert on indexledger.mt_events for each row when ({atRow}) execute function stall();
                """
            );
            using var process = cli.Start(command);
            while (
                await TestPostgres.RunAsync(
                    ledger.Database,
                    "select 1 from pg_stat_activity where wait_event = 'PgSleep' and datname = current_database()"
                )
                    is null
            )
            {
                Assert.False(process.HasExited, "The command ended before it could be killed.");
                await Task.Delay(20, Cancellation);
            }
            process.Kill();
            await process.WaitForExitAsync(Cancellation);
            await TestPostgres.RunAsync(ledger.Database, "drop trigger stall on indexledger.mt_events");
        }
    }
}
