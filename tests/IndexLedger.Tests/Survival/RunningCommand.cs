using System.Diagnostics;
using IndexLedger.Ledger.Storage;
using Npgsql;

namespace IndexLedger.Tests.Survival;

internal enum Activity
{
    Away,
    Connected,
    Writing,
}

/// <summary>A real process, and a connection from which to watch what it does in the database.</summary>
/// <param name="watcher">Opened before the process started, which tells its sessions from those of earlier commands.</param>
internal sealed class RunningCommand(Process process, NpgsqlConnection watcher) : IAsyncDisposable
{
    private const int KilledCode = 128 + 9;

    private static readonly TimeSpan Hung = TimeSpan.FromMinutes(5);

    private static readonly string Sessions = $"""
        select coalesce(max(case when pid in (select pid from pg_locks where locktype = 'advisory' and classid = {Appender.WriteLock
            >> 32} and mode = 'ExclusiveLock' and granted) then 2 else 1 end), 0)
        from pg_stat_activity where backend_type = 'client backend' and backend_start > (select backend_start from pg_stat_activity where pid = pg_backend_pid())
        """;

    private readonly Task<string> output = process.StandardOutput.ReadToEndAsync(Cancellation);
    private readonly Task<string> messages = process.StandardError.ReadToEndAsync(Cancellation);

    public async Task<Activity> ActivityAsync()
    {
        await using var command = new NpgsqlCommand(Sessions, watcher);
        return process.HasExited
            ? Activity.Away
            : (Activity)Assert.IsType<int>(await command.ExecuteScalarAsync(Cancellation));
    }

    /// <returns>False where it ended first.</returns>
    public async Task<bool> ReachesAsync(Activity activity)
    {
        for (; !process.HasExited; await Task.Delay(10, Cancellation))
        {
            if (await ActivityAsync() >= activity)
                return true;
        }
        return false;
    }

    /// <summary>Watches it to its end, to learn over how long to spread the kills.</summary>
    public async Task<(TimeSpan Connected, TimeSpan Writing)> TimeAsync()
    {
        await ReachesAsync(Activity.Connected);
        var clock = Stopwatch.StartNew();
        List<TimeSpan> writing = [];
        while (await ReachesAsync(Activity.Writing))
        {
            writing.Add(clock.Elapsed);
            await Task.Delay(10, Cancellation);
        }
        return (clock.Elapsed, writing.LastOrDefault() - writing.FirstOrDefault());
    }

    /// <returns>False where it had ended by itself.</returns>
    public async Task<bool> KillAsync()
    {
        process.Kill();
        return (await EndAsync()).Code == KilledCode;
    }

    public async Task<Outcome> EndAsync()
    {
        await process.WaitForExitAsync(Cancellation).WaitAsync(Hung, Cancellation);
        return new(process.ExitCode, await output, await messages);
    }

    public ValueTask DisposeAsync()
    {
        process.Kill();
        process.Dispose();
        return watcher.DisposeAsync();
    }
}
