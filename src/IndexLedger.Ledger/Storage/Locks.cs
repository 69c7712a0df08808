using Marten;

namespace IndexLedger.Ledger.Storage;

/// <summary>
/// Takes the ledger's advisory locks. Whoever waits at the server holds a connection, so all but a few wait here, and
/// no crowd can use up a pool.
/// </summary>
internal sealed class Locks(Database database, string connectionString, Action<string> notify)
{
    public const long DaemonLock = 0x494C_4441_454D_4F00;

    private const long SetUpLock = 0x494C_5345_5455_5000;

    /// <summary>Claims may take one in so many of the writers' connections. Their requests need others.</summary>
    private const int ConnectionsPerClaim = 4;

    private readonly TimeSpan silenceLimit = Connections.SilenceLimit(connectionString);

    // One writer holds the lock, and the next keeps this process's place in the server's queue.
    private readonly Turns writers = new(atOnce: 2);
    private readonly Turns readers = new(atOnce: 1);
    private readonly Turns claims = new(atOnce: Connections.WritePoolSizeOf(connectionString) / ConnectionsPerClaim);

    /// <summary>Begins the session's transaction, and takes the write lock in it.</summary>
    /// <param name="purpose">Who or what the write is for, which those who wait are told.</param>
    /// <returns>The writer's turn, to be disposed once the session is.</returns>
    public async Task<IDisposable> TakeWriteLockAsync(
        IDocumentSession session,
        string purpose,
        CancellationToken cancellation
    )
    {
        var taking = writers.TakeAsync(
            () => TakeAsync(session, Appender.WriteLock, purpose, cancellation),
            cancellation
        );
        await WatchAsync(Appender.WriteLock, taking, cancellation);
        return await taking;
    }

    /// <summary>Begins the session's transaction, and takes the lock on setting up the database in it.</summary>
    public Task TakeSetUpLockAsync(IDocumentSession session, CancellationToken cancellation) =>
        WatchAsync(SetUpLock, TakeAsync(session, SetUpLock, "setting up", cancellation), cancellation);

    /// <summary>Begins the session's transaction, and takes the lock on running async projections in it.</summary>
    public Task TakeDaemonLockAsync(IDocumentSession session, CancellationToken cancellation) =>
        WatchAsync(DaemonLock, TakeAsync(session, DaemonLock, "reporting", cancellation), cancellation);

    /// <summary>Returns once a write that is in progress has ended.</summary>
    public async Task WaitForWriterAsync(CancellationToken cancellation)
    {
        const string sql = "select 0::bigint from pg_advisory_xact_lock_shared(@p0)";
        var waiting = readers.TakeAsync(
            () => database.NumberAsync(sql, [Appender.WriteLock], cancellation).AsTask(),
            cancellation
        );
        await WatchAsync(Appender.WriteLock, waiting, cancellation);
        using var turn = await waiting;
    }

    /// <summary>Waits until one more request may hold a connection for as long as it runs.</summary>
    public Task<IDisposable> TakeTurnToClaimAsync(CancellationToken cancellation) => claims.TakeAsync(cancellation);

    private static async Task TakeAsync(
        IDocumentSession session,
        long key,
        string purpose,
        CancellationToken cancellation
    )
    {
        const string sql = "select set_config('application_name', @p1, true), pg_advisory_xact_lock(@p0)";
        await session.BeginTransactionAsync(cancellation);
        await session.RunAsync(sql, [key, LockWait.NameOf(purpose)], cancellation);
    }

    private Task WatchAsync(long key, Task taking, CancellationToken cancellation) =>
        new LockWait(database, key, silenceLimit, notify).WatchAsync(taking, cancellation);
}
