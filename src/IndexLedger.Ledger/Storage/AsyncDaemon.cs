using JasperFx.Events.Daemon;
using JasperFx.Events.Daemon.HighWater;
using JasperFx.Events.Projections;
using Marten;
using Marten.Events.Daemon;
using Marten.Storage;
using Microsoft.Extensions.Logging.Abstractions;

namespace IndexLedger.Ledger.Storage;

/// <summary>
/// Runs Marten's daemon until the async projections reach the end of the ledger, and stops it. It has a lock and a few
/// connections of its own, and only while it runs, so no writer waits for it.
/// </summary>
internal sealed class AsyncDaemon(LedgerStore ledger, CancellationToken cancellation)
{
    private const int PoolSize = 4;

    /// <summary>Marten's default of five minutes is too short for a large ledger.</summary>
    private static readonly TimeSpan Timeout = TimeSpan.FromHours(12);

    /// <summary>An event can give a row with a whole basket, and a batch's rows are held in memory.</summary>
    public int BatchSize { get; init; } = 200;

    public async Task CatchUpIfDueAsync()
    {
        foreach (var projection in IDocumentFeature.AllAsyncProjections)
        {
            if (await new AsyncProgress(projection).IsDueAsync(ledger.Database, cancellation))
                await CatchUpAsync(projection);
        }
    }

    public Task CatchUpAsync(IAsyncProjection projection) => RunAsync(projection, async (daemon, head) =>
        {
            // Another process may have done it while this one waited for the lock.
            if (await PassedAsync(projection) < head)
                await new ShardWatch(head).RunAsync(daemon, cancellation);
        });

    /// <summary>Empties the tables and fills them again. If it is cut short, the next catching up goes on.</summary>
    public async Task RebuildAsync()
    {
        foreach (var projection in IDocumentFeature.AllAsyncProjections)
        {
            await RunAsync(projection, (daemon, _) =>
                daemon.RebuildProjectionAsync(projection.Name, Timeout, cancellation)
            );
        }
    }

    private async Task RunAsync(IAsyncProjection projection, Func<IProjectionDaemon, long, Task> run)
    {
        await using var store = DocumentStore.For(options => Configure(options, projection));
        await using var lockHolder = store.LightweightSession();
        await ledger.Locks.TakeDaemonLockAsync(lockHolder, cancellation);

        long head = (await ledger.ViewAsync(KnownAt.Now, cancellation)).Position;
        var database = (MartenDatabase)store.Storage.Database;
        var mark = new KnownMark(head, database.Describe().DatabaseUri());
        using var daemon = new ProjectionDaemon(store, database, NullLogger.Instance, mark);
        // When cancelled, Marten either goes on or returns as if it had finished.
        await run(daemon, head).WaitAsync(cancellation);
        cancellation.ThrowIfCancellationRequested();

        long passed = await PassedAsync(projection);
        if (passed < head)
            throw new InvalidOperationException($"{projection.Name} stopped at position {passed}, short of {head}.");
    }

    private ValueTask<long> PassedAsync(IAsyncProjection projection) =>
        new AsyncProgress(projection).PassedAsync(ledger.Database, cancellation);

    private void Configure(StoreOptions options, IAsyncProjection projection)
    {
        LedgerSchema.Configure(options, $"{ledger.ConnectionString};Maximum Pool Size={PoolSize}");
        var adapter = new MartenAsyncProjection(projection, ledger, BatchSize);
        options.Projections.AsyncMode = DaemonMode.ExternallyManaged;
        options.Projections.Add(adapter, ProjectionLifecycle.Async, projectionName: null);

        // Marten would pass over an event that fails, and the tables would look whole.
        options.Projections.Errors.SkipApplyErrors = false;
        options.Projections.Errors.SkipSerializationErrors = false;
        options.Projections.Errors.SkipUnknownEvents = false;
    }

    /// <summary>
    /// Marten finds its high-water mark from the sequence, and after a while steps over numbers that were drawn and not
    /// committed. Here the next writer uses those again. Positions have no gaps, so the last one is the true mark.
    /// </summary>
    private sealed class KnownMark(long position, Uri database) : IHighWaterDetector
    {
        public Uri DatabaseUri => database;

        public Task<HighWaterStatistics> DetectInSafeZone(CancellationToken token) => Detect(token);

        public Task<HighWaterStatistics> Detect(CancellationToken token) =>
            Task.FromResult(
                new HighWaterStatistics
                {
                    LastMark = position,
                    CurrentMark = position,
                    HighestSequence = position,
                    SafeStartMark = position,
                }
            );
    }
}
