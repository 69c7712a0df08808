using System.ComponentModel;
using IndexLedger.Database.Unix;

namespace IndexLedger.Database;

/// <summary>One use of the private PostgreSQL in a data folder. The first use starts the server and the last one stops it.</summary>
/// <remarks>A use is a shared file lock, so the operating system ends it when its process dies.</remarks>
internal sealed class EmbeddedPostgres : IAsyncDisposable
{
    private readonly ClusterFolder folder;
    private readonly IServer server;
    private FileLock? use;

    private EmbeddedPostgres(ClusterFolder folder, IServer server, FileLock use, string connectionString)
    {
        this.folder = folder;
        this.server = server;
        this.use = use;
        ConnectionString = connectionString;
    }

    public static string DefaultDataFolder => UserFolders.Data;

    /// <summary>Names an existing UTF8 database with C collation, and a user who may create more.</summary>
    public string ConnectionString { get; }

    /// <param name="say">Receives short progress messages when there is something to wait for.</param>
    /// <exception cref="DatabaseUnavailableException">The server cannot be set up, started or reached.</exception>
    public static async Task<EmbeddedPostgres> OpenAsync(
        string dataFolder,
        Action<string> say,
        CancellationToken cancellation
    )
    {
        try
        {
            return await JoinOrStartAsync(ClusterFolder.Prepare(dataFolder), say, cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or Win32Exception)
        {
            throw new DatabaseUnavailableException(
                $"The embedded database in {dataFolder} cannot be opened: {error.Message.TrimEnd('.')}. "
                    + "Give --data a folder on a local disk that you can write to, or use your own server with --database.",
                error
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var held = Interlocked.Exchange(ref use, null);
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
        Action<string> say,
        CancellationToken cancellation
    )
    {
        IServer server = OperatingSystem.IsWindows() ? new WindowsServer(folder, say) : new UnixServer(folder, say);
        using var gate = await FileLock.WaitForExclusiveAsync(folder.GateLock, cancellation);
        try
        {
            var connectionString = await server.EnsureRunningAsync(cancellation);
            var use = FileLock.TryShared(folder.UsersLock)
                ?? throw new IOException($"Another program has locked {folder.UsersLock}");
            return new EmbeddedPostgres(folder, server, use, connectionString);
        }
        catch (OperationCanceledException)
        {
            await StopIfUnusedAsync(folder, server);
            throw;
        }
    }

    private static Task StopIfUnusedAsync(ClusterFolder folder, IServer server) =>
        FileLock.IsHeld(folder.UsersLock) ? Task.CompletedTask : server.StopAsync();
}
