using System.ComponentModel;
using IndexLedger.Database.Unix;

namespace IndexLedger.Database;

/// <summary>
/// One use of the private PostgreSQL in a data folder. The first use starts the server and the last one stops it.
/// </summary>
/// <remarks>A use is a shared file lock, so the operating system ends it when its process dies.</remarks>
internal sealed class EmbeddedPostgres : IAsyncDisposable
{
    private readonly ClusterFolder folder;
    private readonly IServer server;
    private FileLock? userLock;

    private EmbeddedPostgres(ClusterFolder folder, IServer server, FileLock userLock, string connectionString)
    {
        this.folder = folder;
        this.server = server;
        this.userLock = userLock;
        ConnectionString = connectionString;
    }

    public static string DefaultDataFolder => UserFolders.Data;

    /// <summary>Names an existing UTF8 database with C collation, and a user who may create more.</summary>
    public string ConnectionString { get; }

    /// <param name="notify">Receives short progress messages when there is something to wait for.</param>
    /// <exception cref="DatabaseUnavailableException">The server cannot be set up, started or reached.</exception>
    public static async Task<EmbeddedPostgres> OpenAsync(
        string dataFolder,
        Action<string> notify,
        CancellationToken cancellation
    )
    {
        try
        {
            return await JoinOrStartAsync(ClusterFolder.Prepare(dataFolder), notify, cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or Win32Exception)
        {
            throw new DatabaseUnavailableException(
                $"The embedded database in {dataFolder} cannot be opened: {error.Message.TrimEnd('.')}. "
                    + "Give --data a folder on a local disk that you can write to, "
                    + "or use your own server with --database.",
                error
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        // Only the first of several calls gets the lock.
        using var held = Interlocked.Exchange(ref userLock, null);
        if (held is null)
            return;

        try
        {
            using var gate = await FileLock.WaitForExclusiveAsync(folder.GateLock, CancellationToken.None);
            held.Dispose();
            await StopIfUnusedAsync(folder, server);
        }
        catch (DirectoryNotFoundException)
        {
            // The data folder was deleted. PostgreSQL notices within a minute and stops itself.
        }
    }

    private static async Task<EmbeddedPostgres> JoinOrStartAsync(
        ClusterFolder folder,
        Action<string> notify,
        CancellationToken cancellation
    )
    {
        var server = CreateServer(folder, notify);
        using var gate = await FileLock.WaitForExclusiveAsync(folder.GateLock, cancellation);
        try
        {
            var connectionString = await server.EnsureRunningAsync(cancellation);
            var userLock = FileLock.TryShared(folder.UsersLock)
                ?? throw new IOException($"Another program has locked {folder.UsersLock}");
            return new EmbeddedPostgres(folder, server, userLock, connectionString);
        }
        catch (OperationCanceledException)
        {
            await StopIfUnusedAsync(folder, server);
            throw;
        }
    }

    private static IServer CreateServer(ClusterFolder folder, Action<string> notify) =>
        OperatingSystem.IsWindows() ? new WindowsServer(folder, notify) : new UnixServer(folder, notify);

    private static Task StopIfUnusedAsync(ClusterFolder folder, IServer server) =>
        FileLock.IsHeld(folder.UsersLock) ? Task.CompletedTask : server.StopAsync();
}
