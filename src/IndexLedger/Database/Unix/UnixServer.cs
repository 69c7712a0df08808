using System.Diagnostics;
using IndexLedger.Database.Binaries;

namespace IndexLedger.Database.Unix;

/// <summary>Runs PostgreSQL on a private Unix socket that admits only the current user.</summary>
internal sealed class UnixServer(ClusterFolder folder, Action<string> notify) : IServer
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(4);
    private static readonly TimeSpan SilentWait = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan StuckAfter = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestShutdown = TimeSpan.FromMinutes(2);

    private readonly ServerProcesses processes = new(folder);

    /// <summary>
    /// After this, the server is told to end without its checkpoint. One that is stopped while it recovers from a crash
    /// can hang for ever.
    /// </summary>
    public TimeSpan OrderlyShutdown { get; init; } = TimeSpan.FromSeconds(20);

    public async Task<string> EnsureRunningAsync(CancellationToken cancellation)
    {
        var server = await WaitUntilReadyOrGoneAsync(cancellation) ?? await StartAsync(cancellation);
        return ClusterSettings.ConnectionString(server.SocketFolder, server.Port);
    }

    public async Task StopAsync()
    {
        var waited = Stopwatch.StartNew();
        PidFile? stopping = null;
        var lastSignal = Libc.NoSignal;
        while (processes.AnyAlive)
        {
            // Commits are durable already, and the next command waits for a shutdown that outlasts this.
            if (waited.Elapsed > LongestShutdown)
                return;

            var signal = waited.Elapsed > OrderlyShutdown ? Libc.SigQuit : Libc.SigInt;
            var server = FindPostmasterOrKillLeftovers();
            if (server is not null && signal != lastSignal)
            {
                stopping = server;
                lastSignal = signal;
                _ = Libc.kill(server.Pid, signal);
            }

            await Task.Delay(PollInterval);
        }

        if (stopping is not null)
            SocketFolder.Remove(stopping.SocketFolder);
    }

    /// <summary>
    /// Sits out whatever is under way: a start, a recovery, or the shutdown or initdb of a killed command.
    /// </summary>
    private async Task<PidFile?> WaitUntilReadyOrGoneAsync(CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        var withoutProgress = Stopwatch.StartNew();
        var announced = false;
        while (processes.AnyAlive)
        {
            var server = FindPostmasterOrKillLeftovers();
            switch (server)
            {
                case { IsReady: true } when SocketFolder.Answers(server.SocketFolder):
                    return server;
                case { IsReady: true } when !FileLock.IsHeld(folder.UsersLock):
                    // Its socket was deleted, and a restart disturbs nobody.
                    await StopAsync();
                    break;
                case { IsStopping: true }:
                    // The command that began this was killed, and nobody else sees it through.
                    await StopAsync();
                    break;
                case { IsReady: false }:
                    // Recovery takes as long as the write-ahead log demands.
                    withoutProgress.Restart();
                    break;
            }

            if (withoutProgress.Elapsed > StuckAfter)
            {
                throw new DatabaseUnavailableException(
                    $"A PostgreSQL that does not answer is using {folder.Cluster}; it may be in another container. "
                        + $"End the commands and postgres processes that have {folder.ServerLock} open, then try again."
                );
            }

            if (!announced && waited.Elapsed > SilentWait)
            {
                announced = true;
                notify("Waiting for the database to become ready");
            }

            await Task.Delay(PollInterval, cancellation);
        }

        return null;
    }

    private PidFile? FindPostmasterOrKillLeftovers()
    {
        if (PidFile.Read(folder.PidFile) is not { } server)
            return null;
        if (processes.IsPostmaster(server.Pid))
            return server;

        processes.KillLeftovers();
        return null;
    }

    private async Task<PidFile> StartAsync(CancellationToken cancellation)
    {
        var stale = PidFile.Read(folder.PidFile);
        if (stale is not null)
            RefuseForeignServer(stale.Pid);

        var major = folder.ReadMajorVersion();
        var account = await ServerAccount.ChooseAsync(cancellation);
        var binaries = await BinariesLocator.ForThisMachine().FindAsync(major, notify, cancellation);
        folder.StartNewLog();
        if (major is null)
            await CreateClusterAsync(binaries, account);

        // No process holds the server lock, so the pid file is a killed server's or came with a copy.
        File.Delete(folder.PidFile);
        WriteSettings();
        await account.AdoptAsync(folder.Cluster, cancellation);

        // A copy must not take its original's socket.
        var abandonedSocket = stale?.DataDirectory == folder.Cluster ? stale.SocketFolder : null;
        var socket = SocketFolder.Create(account, abandonedSocket);
        LaunchPostgres(binaries, account, socket);
        if (await WaitUntilReadyOrGoneAsync(cancellation) is { } server)
            return server;

        SocketFolder.Remove(socket);
        throw folder.DescribeFailure("start");
    }

    private void RefuseForeignServer(int pid)
    {
        if (!processes.WorksInCluster(pid))
            return;

        throw new DatabaseUnavailableException(
            $"A PostgreSQL that this program did not start (pid {pid}) is using {folder.Cluster}. "
                + "Stop it, or connect to it with --database."
        );
    }

    // With mmap, a kill leaks no shared memory, and a container's small /dev/shm is no limit.
    private void WriteSettings() =>
        ClusterSettings.Write(
            folder,
            platformSettings: "listen_addresses = ''\ndynamic_shared_memory_type = mmap",
            accessRule: "local all all peer map=owner",
            userMap: $"owner \"{Environment.UserName}\" {ClusterSettings.Superuser}"
        );

    private void LaunchPostgres(PostgresBinaries binaries, ServerAccount account, string socket)
    {
        string nameOption = processes.ChooseNewName();
        string[] arguments = ["-D", folder.Cluster, "-k", socket, $"--port={SocketFolder.Port}", nameOption];
        // The server may outlive this command, so nobody waits for its end.
        _ = DetachedProcess.Start(account.Command([binaries.Postgres, .. arguments]), folder);
    }

    // Not cancellable: it takes a second, and would otherwise go on unwatched.
    private async Task CreateClusterAsync(PostgresBinaries binaries, ServerAccount account)
    {
        notify(ClusterSettings.FirstTimeMessage(folder));
        folder.DiscardUnfinishedCluster();
        account.CreateFolder(folder.UnfinishedCluster);

        var initdb = account.Command([binaries.Initdb, .. ClusterSettings.InitdbArguments(folder)]);
        bool succeeded = await DetachedProcess.Start(initdb, folder);
        if (!succeeded)
            throw folder.DescribeFailure("create its cluster");

        Directory.Move(folder.UnfinishedCluster, folder.Cluster);
        Libc.FlushFolder(folder.Root);
    }
}
