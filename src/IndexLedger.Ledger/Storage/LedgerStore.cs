using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Users;
using Marten;
using static IndexLedger.Ledger.Storage.Sql;

namespace IndexLedger.Ledger.Storage;

/// <summary>The ledger in PostgreSQL: views of it at a position, and the one way to add to it.</summary>
public sealed class LedgerStore : IDisposable
{
    /// <summary>After this many decisions were overtaken, the next is made while holding the lock, so that every command ends.</summary>
    private const int OptimisticTries = 2;

    private readonly Lazy<IDocumentStore> documents;
    private readonly RecallingSource source;
    private long highestHead;

    /// <param name="documents">Asked for when something is first written.</param>
    public LedgerStore(string connectionString, Func<IDocumentStore> documents, IClock clock)
    {
        (Database, this.documents, Clock) = (new(connectionString), new(documents), clock);
        source = new(new DatabaseSource(Database));
    }

    public IClock Clock { get; }

    internal IEventSource Source => source;

    internal Database Database { get; }

    internal IDocumentStore Documents => documents.Value;

    /// <summary>A position inside a transaction gives the ledger before that transaction: it never stood anywhere between.</summary>
    /// <param name="now">The ledger as it stands, where the caller has just asked.</param>
    public async Task<LedgerView> ViewAsync(KnownAt knownAt, CancellationToken cancellation, LedgerView? now = null)
    {
        if (knownAt.Instant is { } instant)
        {
            // A write that is stamped and not yet committed must not appear in this instant's past later on.
            await Number("select 0::bigint from pg_advisory_xact_lock_shared(@p0)", Appender.WriteLock);
            return ViewAt(
                await Number(
                    $"""select seq_id from {Schema}.mt_events where "timestamp" <= @p0 order by "timestamp" desc, seq_id desc limit 1""",
                    instant.ToDateTimeUtc()
                )
            );
        }
        long head = now?.Position ?? await HeadAsync(cancellation);
        if (knownAt.Position is not { } position || position == head)
            return ViewAt(head);
        if (position > head)
            throw new RefusalException($"The ledger has no position {position} yet; its latest is {head}.");
        return ViewAt(
            await Number(
                $"select seq_id from {Schema}.mt_events where seq_id <= @p0 and {LedgerSchema.EndsTransaction} order by seq_id desc limit 1",
                position
            )
        );

        ValueTask<long> Number(string sql, object value) => Database.NumberAsync(sql, [value], cancellation);

        LedgerView ViewAt(long at) => new(source, at, cancellation);
    }

    public void Dispose() => Database.Dispose();

    /// <summary>Decides outside the write lock, and records all of the decision or none of it.</summary>
    /// <param name="outbox">Needed where the decision sends messages.</param>
    public async Task<Recorded<T>> WriteAsync<T>(
        Actor actor,
        Func<LedgerView, Task<Decision<T>>> decide,
        CancellationToken cancellation,
        Outbox? outbox = null
    )
    {
        for (int tries = 0; ; tries++)
        {
            await using var appender = new Appender(
                outbox?.IsOpen == true ? outbox.OpenSession() : Documents.LightweightSession(),
                cancellation
            );
            if (tries == OptimisticTries)
                await appender.LockAsync();
            var view = await ViewAsync(KnownAt.Now, cancellation);
            var decision = await decide(view);
            if (decision.Events.Count == 0)
                return new(decision.Result, view.Position);
            Parallel.ForEach(decision.Events, pending => _ = pending.Digest);

            var head = await appender.LockAsync();
            var since = source.ReadAsync(new(decision.Watches, After: view.Position), head.Position, cancellation);
            if (await since.AnyAsync(decision.IsUpsetBy, cancellation))
                continue;
            foreach (object message in outbox?.IsOpen == false ? [] : decision.Messages)
            {
                await (
                    outbox ?? throw new InvalidOperationException("The decision sends a message, and has no outbox.")
                ).SendAsync(message);
            }

            decision.Alongside?.Invoke(appender.Session);
            if (actor.Request is { } request)
            {
                appender.Session.Store(
                    new Receipt(request.Key, request.Fingerprint, head.Position + decision.Events.Count)
                );
            }

            return new(decision.Result, await appender.AppendAsync(head, decision.Events, actor.Name));
        }
    }

    private async Task<long> HeadAsync(CancellationToken cancellation)
    {
        long seen = Volatile.Read(ref highestHead),
            head =
                await Database.NumberAsync(
                    $"select seq_id from {Schema}.mt_events order by seq_id desc limit 1",
                    [],
                    cancellation
                );
        // The server was put back to an earlier state, so positions that were read will be used again.
        if (head < seen)
            source.Forget();
        Interlocked.CompareExchange(ref highestHead, head, seen);
        return head;
    }
}
