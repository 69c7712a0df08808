using System.Diagnostics;
using IndexLedger.Ledger.Storage;
using Npgsql;

namespace IndexLedger.Tests.Survival;

/// <summary>A real process, and a connection from which to watch what it does in the database.</summary>
/// <param name="watcher">
/// Opened before the process started, which tells its sessions from those of earlier commands.
/// </param>
internal sealed class RunningCommand(Process process, NpgsqlConnection watcher) : IAsyncDisposable
{
    private const int SigKill = 9;
    private const int KilledExitCode = 128 + SigKill;

    // PostgreSQL lists the high half of an advisory lock's key as its class.
    private const long WriteLockClass = Appender.WriteLock >> 32;
    private const long DaemonLockClass = Locks.DaemonLock >> 32;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan HungAfter = TimeSpan.FromMinutes(5);

    private static readonly string ActivityQuery = $"""
        with writers as (
            select pid from pg_locks
            where locktype = 'advisory' and classid in ({WriteLockClass}, {DaemonLockClass})
                and mode = 'ExclusiveLock' and granted)
        select coalesce(
            max(case when pid in (select pid from writers) then {Activity.Writing:D} else {Activity.Connected:D} end),
            {Activity.Away:D})
        from pg_stat_activity
        where backend_type = 'client backend'
            and backend_start > (select backend_start from pg_stat_activity where pid = pg_backend_pid())
        """;

    private readonly Task<string> output = process.StandardOutput.ReadToEndAsync(Cancellation);
    private readonly Task<string> messages = process.StandardError.ReadToEndAsync(Cancellation);

    /// <summary>Whether it was ever seen writing.</summary>
    public bool HasWritten { get; private set; }

    public async Task<Activity> ActivityAsync()
    {
        if (process.HasExited)
            return Activity.Away;
        await using var command = new NpgsqlCommand(ActivityQuery, watcher);
        var activity = (Activity)Assert.IsType<int>(await command.ExecuteScalarAsync(Cancellation));
        HasWritten |= activity == Activity.Writing;
        return activity;
    }

    /// <summary>Returns early where it ends.</summary>
    public async Task WatchForAsync(TimeSpan time)
    {
        var waiting = Task.Delay(time, Cancellation);
        while (!waiting.IsCompleted && !process.HasExited)
        {
            if (!HasWritten)
                await ActivityAsync();
            await Task.WhenAny(waiting, Task.Delay(PollInterval, Cancellation));
        }
    }

    /// <returns>False where it ended first.</returns>
    public async Task<bool> ReachesAsync(Activity activity)
    {
        while (!process.HasExited)
        {
            if (await ActivityAsync() >= activity)
                return true;
            await Task.Delay(PollInterval, Cancellation);
        }

        return false;
    }

    /// <summary>Watches it to its end.</summary>
    public async Task<Timing> TimeAsync()
    {
        await ReachesAsync(Activity.Connected);
        var clock = Stopwatch.StartNew();
        List<TimeSpan> seenWriting = [];
        while (await ReachesAsync(Activity.Writing))
        {
            seenWriting.Add(clock.Elapsed);
            await Task.Delay(PollInterval, Cancellation);
        }

        return new Timing(
            Connected: clock.Elapsed,
            Writing: seenWriting.LastOrDefault() - seenWriting.FirstOrDefault()
        );
    }

    /// <returns>False where it had ended by itself.</returns>
    public async Task<bool> KillAsync()
    {
        process.Kill();
        var outcome = await EndAsync();
        return outcome.Code == KilledExitCode;
    }

    public async Task<Outcome> EndAsync()
    {
        await process.WaitForExitAsync(Cancellation).WaitAsync(HungAfter, Cancellation);
        return new Outcome(process.ExitCode, await output, await messages);
    }

    public ValueTask DisposeAsync()
    {
        process.Kill();
        process.Dispose();
        return watcher.DisposeAsync();
    }
}
