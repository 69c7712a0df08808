using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using IndexLedger.Database.Binaries;

namespace IndexLedger.Database;

/// <summary>
/// Runs PostgreSQL on a loopback port behind a random password, through pg_ctl, which sheds an administrator's rights.
/// </summary>
internal sealed class WindowsServer(ClusterFolder folder, Action<string> notify) : IServer
{
    private const string Loopback = "127.0.0.1";
    private const string WaitUpToTenMinutes = "--timeout=600";
    private const int PasswordLength = 48;

    // The server's processes keep the log open, which a reused pid or a copied folder cannot imitate.
    private bool IsRunning => FileLock.IsHeld(folder.Log);

    public async Task<string> EnsureRunningAsync(CancellationToken cancellation)
    {
        if (!IsRunning || PidFile.Read(folder.PidFile) is not { IsReady: true })
        {
            await StopAsync();
            await StartAsync(cancellation);
        }

        var server = PidFile.Read(folder.PidFile) ?? throw folder.DescribeFailure("start");
        return ClusterSettings.ConnectionString(Loopback, server.Port, File.ReadAllText(folder.Password));
    }

    public async Task StopAsync()
    {
        if (!IsRunning)
            return;

        var locator = BinariesLocator.ForThisMachine();
        var binaries = await locator.FindAsync(folder.ReadMajorVersion(), notify, CancellationToken.None);
        string[] stop = [binaries.PgCtl, "stop", "--pgdata", folder.Cluster, "--mode=fast", WaitUpToTenMinutes];
        await ToolRun.OfAsync(stop, CancellationToken.None);
    }

    private async Task StartAsync(CancellationToken cancellation)
    {
        var major = folder.ReadMajorVersion();
        var binaries = await BinariesLocator.ForThisMachine().FindAsync(major, notify, cancellation);
        // Fails while any process of an earlier server lives, so the pid file below is surely stale.
        folder.StartNewLog();
        if (major is null)
            await CreateClusterAsync(binaries, cancellation);

        File.Delete(folder.PidFile);
        ClusterSettings.Write(
            folder,
            platformSettings: $"listen_addresses = '{Loopback}'\nport = {FindFreePort()}",
            accessRule: $"host all all {Loopback}/32 scram-sha-256"
        );
        await RunPgCtlStartAsync(binaries, cancellation);
    }

    private async Task RunPgCtlStartAsync(PostgresBinaries binaries, CancellationToken cancellation)
    {
        string[] arguments = ["start", "--pgdata", folder.Cluster, "--log", folder.Log, WaitUpToTenMinutes];
        var start = new ProcessStartInfo(binaries.PgCtl, arguments)
        {
            // The shell gives the server a console of its own and none of this process's handles.
            UseShellExecute = true,
            WindowStyle = ProcessWindowStyle.Hidden,
        };
        using var pgCtl = Process.Start(start) ?? throw folder.DescribeFailure("start");
        await pgCtl.WaitForExitAsync(cancellation);
        if (pgCtl.ExitCode != 0)
            throw folder.DescribeFailure("start");
    }

    private async Task CreateClusterAsync(PostgresBinaries binaries, CancellationToken cancellation)
    {
        notify(ClusterSettings.FirstTimeMessage(folder));
        folder.DiscardUnfinishedCluster();
        File.WriteAllText(folder.Password, RandomNumberGenerator.GetHexString(PasswordLength));
        var initdb = await ToolRun.OfAsync(
            [binaries.Initdb, .. ClusterSettings.InitdbArguments(folder), "--pwfile", folder.Password],
            cancellation
        );
        File.WriteAllText(folder.Log, initdb.Errors);
        if (!initdb.Succeeded)
            throw folder.DescribeFailure("create its cluster");
        Directory.Move(folder.UnfinishedCluster, folder.Cluster);
    }

    private static int FindFreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, port: 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
