using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using IndexLedger.Database.Binaries;

namespace IndexLedger.Database;

/// <summary>Runs PostgreSQL on a loopback port behind a random password, through pg_ctl, which sheds an administrator's rights.</summary>
internal sealed class WindowsServer(ClusterFolder folder, Action<string> say) : IServer
{
    private const string Loopback = "127.0.0.1";
    private const string WaitUpToTenMinutes = "--timeout=600";

    // The server's processes keep the log open, which a reused pid or a copied folder cannot imitate.
    private bool IsRunning => FileLock.IsHeld(folder.Log);

    public async Task<string> EnsureRunningAsync(CancellationToken cancellation)
    {
        if (!IsRunning || PidFile.Read(folder.PidFile) is not { IsReady: true })
        {
            await StopAsync();
            await StartAsync(cancellation);
        }

        var server = PidFile.Read(folder.PidFile) ?? throw folder.Failure("start");
        return ClusterSettings.ConnectionString(Loopback, server.Port, File.ReadAllText(folder.Password));
    }

    public async Task StopAsync()
    {
        if (!IsRunning)
            return;

        var binaries = await BinariesLocator
            .ForThisMachine()
            .FindAsync(folder.ReadMajorVersion(), say, CancellationToken.None);
        await ToolRun.OfAsync(
            [binaries.PgCtl, "stop", "--pgdata", folder.Cluster, "--mode=fast", WaitUpToTenMinutes],
            CancellationToken.None
        );
    }

    private async Task StartAsync(CancellationToken cancellation)
    {
        var major = folder.ReadMajorVersion();
        var binaries = await BinariesLocator.ForThisMachine().FindAsync(major, say, cancellation);
        // Fails while any process of an earlier server lives, so the pid file below is surely stale.
        folder.StartNewLog();
        if (major is null)
            await CreateClusterAsync(binaries, cancellation);

        File.Delete(folder.PidFile);
        ClusterSettings.Write(
            folder,
            $"listen_addresses = '{Loopback}'\nport = {FreePort()}",
            $"host all all {Loopback}/32 scram-sha-256"
        );

        // The shell gives the server a console of its own and none of this process's handles.
        string[] arguments = ["start", "--pgdata", folder.Cluster, "--log", folder.Log, WaitUpToTenMinutes];
        using var pgCtl = Process.Start(
            new ProcessStartInfo(binaries.PgCtl, arguments)
            {
                UseShellExecute = true,
                WindowStyle = ProcessWindowStyle.Hidden,
            }
        ) ?? throw folder.Failure("start");
        await pgCtl.WaitForExitAsync(cancellation);
        if (pgCtl.ExitCode != 0)
            throw folder.Failure("start");
    }

    private async Task CreateClusterAsync(PostgresBinaries binaries, CancellationToken cancellation)
    {
        say(ClusterSettings.FirstTimeMessage(folder));
        folder.DiscardUnfinishedCluster();
        File.WriteAllText(folder.Password, RandomNumberGenerator.GetHexString(48));
        var initdb = await ToolRun.OfAsync(
            [binaries.Initdb, .. ClusterSettings.InitdbArguments(folder), "--pwfile", folder.Password],
            cancellation
        );
        File.WriteAllText(folder.Log, initdb.Errors);
        if (!initdb.Succeeded)
            throw folder.Failure("create its cluster");
        Directory.Move(folder.UnfinishedCluster, folder.Cluster);
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
