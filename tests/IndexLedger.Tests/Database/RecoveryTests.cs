using System.Diagnostics;
using IndexLedger.Database;
using IndexLedger.Database.Unix;
using Npgsql;
using static IndexLedger.Tests.Database.Embedded;

namespace IndexLedger.Tests.Database;

public sealed class RecoveryTests : IDisposable
{
    private readonly ScratchFolder data = new();

    public RecoveryTests() =>
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Leftover processes are found through /proc.");

    private ClusterFolder Folder => ClusterFolder.Prepare(data.Path);

    public void Dispose() => data.Dispose();

    [Fact]
    public async Task A_set_up_that_was_cut_short_starts_again()
    {
        Directory.CreateDirectory(Folder.UnfinishedCluster);
        File.WriteAllText(Path.Combine(Folder.UnfinishedCluster, "PG_VERSION"), "15\n");

        await using var database = await OpenAsync(data.Path);

        Assert.Equal(1, await database.QueryAsync("select 1"));
    }

    [Fact]
    public async Task A_killed_postmaster_with_a_busy_backend_is_replaced_at_the_same_address()
    {
        await using var first = await OpenAsync(data.Path);
        await first.QueryAsync("create table kept as select 42 as answer");
        var busy = first.QueryAsync("do $$ begin perform pg_advisory_lock(1); loop end loop; end $$");
        const string advisoryLocks = "select 1 from pg_locks where locktype = 'advisory'";
        await Wait.UntilAsync(
            async () => busy.IsCompleted || await first.QueryAsync(advisoryLocks) is not null,
            "the backend was busy"
        );

        using (var postmaster = Process.GetProcessById(Postmaster(data.Path)!.Pid))
        {
            postmaster.Kill();
            await postmaster.WaitForExitAsync(Cancellation);
        }

        await using var second = await OpenAsync(data.Path);

        await Assert.ThrowsAnyAsync<NpgsqlException>(() => busy);
        Assert.Equal(42, await second.QueryAsync("select answer from kept"));
        Assert.Equal(42, await first.QueryAsync("select answer from kept"));
    }

    [Fact]
    public async Task A_stale_pid_that_another_server_now_has_is_left_alone()
    {
        using var otherData = new ScratchFolder();
        await using var other = await OpenAsync(otherData.Path);
        await (await OpenAsync(data.Path)).DisposeAsync();
        var stale = File.ReadAllText(ClusterFolder.Prepare(otherData.Path).PidFile).Replace(otherData.Path, data.Path);
        File.WriteAllText(Folder.PidFile, stale);

        await using (var database = await OpenAsync(data.Path))
            Assert.Equal(Folder.Cluster, await database.QueryAsync("show data_directory"));

        Assert.Equal(1, await other.QueryAsync("select 1"));
    }

    [Fact]
    public async Task A_server_left_by_a_killed_command_is_reused_and_then_stopped()
    {
        await StartWithoutAUseAsync();
        var left = Postmaster(data.Path)!;

        await using (await OpenAsync(data.Path))
            Assert.Equal(left, Postmaster(data.Path));

        Assert.Null(Postmaster(data.Path));
        Assert.False(Directory.Exists(left.SocketFolder));
    }

    [Fact]
    public async Task A_shutdown_that_hangs_is_cut_short_and_loses_nothing()
    {
        const int SigStop = 19;
        await using var first = await OpenAsync(data.Path);
        await first.QueryAsync("create table kept as select 42 as answer");
        _ = Libc.kill(
            Assert.IsType<int>(
                await first.QueryAsync("select pid from pg_stat_activity where backend_type = 'checkpointer'")
            ),
            SigStop
        );
        _ = Libc.kill(Postmaster(data.Path)!.Pid, Libc.SigInt);
        await Wait.UntilAsync(() => Postmaster(data.Path) is { IsStopping: true }, "the shutdown began");

        await new UnixServer(Folder, _ => { }) { OrderlyShutdown = TimeSpan.Zero }.EnsureRunningAsync(Cancellation);

        await using var second = await OpenAsync(data.Path);
        Assert.Equal(42, await second.QueryAsync("select answer from kept"));
    }

    [Fact]
    public async Task An_unused_server_whose_socket_was_deleted_is_restarted()
    {
        await StartWithoutAUseAsync();
        SocketFolder.Remove(Postmaster(data.Path)!.SocketFolder);

        await using var database = await OpenAsync(data.Path);

        Assert.Equal(1, await database.QueryAsync("select 1"));
    }

    [Fact]
    public async Task A_server_that_cannot_start_is_reported_with_its_log()
    {
        await (await OpenAsync(data.Path)).DisposeAsync();
        File.WriteAllText(Path.Combine(Folder.Cluster, "postgresql.auto.conf"), "no_such_setting = 1\n");

        Assert.Contains("no_such_setting", await FailureToOpenAsync(data.Path));
    }

    private Task<string> StartWithoutAUseAsync() => new UnixServer(Folder, _ => { }).EnsureRunningAsync(Cancellation);
}
