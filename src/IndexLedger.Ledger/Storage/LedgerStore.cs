using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Users;
using Marten;
using static IndexLedger.Ledger.Storage.Sql;

namespace IndexLedger.Ledger.Storage;

/// <summary>The ledger in PostgreSQL: views of it at a position, and the one way to add to it.</summary>
public sealed class LedgerStore : IDisposable
{
    /// <summary>
    /// After this many decisions were overtaken, the next is made while holding the lock, so that every command ends.
    /// </summary>
    private const int OptimisticTries = 2;

    private readonly Lazy<IDocumentStore> documents;
    private readonly CachingSource source;
    private long lastSeenHead;

    /// <param name="documents">Asked for when something is first written.</param>
    public LedgerStore(string connectionString, Func<IDocumentStore> documents, IClock clock)
    {
        this.documents = new Lazy<IDocumentStore>(documents);
        Clock = clock;
        ConnectionString = connectionString;
        Database = new Database(connectionString);
        Locks = new Locks(Database, connectionString, message => Notify?.Invoke(message));
        source = new CachingSource(new DatabaseSource(Database));
    }

    public IClock Clock { get; }

    /// <summary>Receives short messages for a person, such as whom a write is waiting for.</summary>
    public Action<string>? Notify { get; init; }

    internal string ConnectionString { get; }

    internal Locks Locks { get; }

    internal IEventSource Source => source;

    internal Database Database { get; }

    internal IDocumentStore Documents => documents.Value;

    /// <summary>
    /// A position inside a transaction gives the ledger before that transaction: it never stood anywhere between.
    /// </summary>
    /// <param name="now">The ledger as it stands, where the caller has just asked.</param>
    public async Task<LedgerView> ViewAsync(KnownAt knownAt, CancellationToken cancellation, LedgerView? now = null)
    {
        if (knownAt.Instant is { } instant)
            return new LedgerView(source, await PositionAtAsync(instant, cancellation), cancellation);

        long head = now?.Position ?? await HeadAsync(cancellation);
        long position = knownAt.Position ?? head;
        if (position > head)
            throw new RefusalException($"The ledger has no position {position} yet; its latest is {head}.");
        if (position < head)
            position = await LastCommitThroughAsync(position, cancellation);
        return new LedgerView(source, position, cancellation);
    }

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
            var session = outbox is { IsOpen: true } ? outbox.OpenSession() : Documents.LightweightSession();
            await using var appender = new Appender(session, Locks, actor.Name, cancellation);
            if (tries == OptimisticTries)
                await appender.LockAsync();

            var view = await ViewAsync(KnownAt.Now, cancellation);
            var decision = await decide(view);
            if (decision.Events.Count == 0)
                return new Recorded<T>(decision.Result, view.Position);
            HashPayloads(decision.Events);

            var head = await appender.LockAsync();
            if (await IsOvertakenAsync(decision, view, head))
                continue;

            long position = head.Position + decision.Events.Count;
            await SendAsync(decision.Messages, outbox);
            decision.ChangeDocuments?.Invoke(session);
            foreach (var feature in IDocumentFeature.All)
                feature.OnWrite(session, actor, position);
            await appender.AppendAsync(head, decision.Events, actor.Name);
            return new Recorded<T>(decision.Result, position);
        }
    }

    /// <param name="other">On the same database.</param>
    internal void TakeCacheOf(LedgerStore other) => source.TakeOver(other.source);

    public void Dispose() => Database.Dispose();

    /// <summary>Fills an empty ledger with all the events of another, keeping positions, times and hashes.</summary>
    internal Task RestoreAsync(IReadOnlyList<RecordedEvent> events, CancellationToken cancellation) =>
        new LedgerRestore(events, cancellation).RunAsync(Documents, Locks);

    /// <summary>Each event keeps its digest, which then costs no time under the lock.</summary>
    private static void HashPayloads(IReadOnlyList<PendingEvent> events) =>
        Parallel.ForEach(events, pending => _ = pending.Digest);

    private static async Task SendAsync(IReadOnlyList<object> messages, Outbox? outbox)
    {
        if (messages.Count == 0)
            return;
        if (outbox is null)
            throw new InvalidOperationException("The decision sends a message, and has no outbox.");
        // Dropped on purpose: a service is running beside this command, and finds the work in the ledger by itself.
        if (!outbox.IsOpen)
            return;

        foreach (object message in messages)
            await outbox.SendAsync(message);
    }

    /// <summary>Whether an event that could have changed the decision was recorded after its view.</summary>
    private ValueTask<bool> IsOvertakenAsync<T>(Decision<T> decision, LedgerView view, Head head)
    {
        var query = new EventQuery(decision.Watches, After: view.Position);
        var recordedSince = source.ReadAsync(query, head.Position, view.Cancellation);
        return recordedSince.AnyAsync(decision.ConflictsWith, view.Cancellation);
    }

    private async Task<long> HeadAsync(CancellationToken cancellation)
    {
        const string sql = $"select seq_id from {EventTable} order by seq_id desc limit 1";
        long seen = Volatile.Read(ref lastSeenHead);
        long head = await Database.NumberAsync(sql, [], cancellation);
        // The server was put back to an earlier state, so positions that were read will be used again.
        if (head < seen)
            source.Clear();
        Interlocked.CompareExchange(ref lastSeenHead, head, comparand: seen);
        return head;
    }

    private async Task<long> PositionAtAsync(Instant instant, CancellationToken cancellation)
    {
        // A write that is stamped and not yet committed must not appear in this instant's past later on.
        await Locks.WaitForWriterAsync(cancellation);

        const string sql = $"""
            select seq_id from {EventTable} where "timestamp" <= @p0 order by "timestamp" desc, seq_id desc limit 1
            """;
        return await Database.NumberAsync(sql, [instant.ToDateTimeUtc()], cancellation);
    }

    private ValueTask<long> LastCommitThroughAsync(long position, CancellationToken cancellation)
    {
        const string sql = $"""
            select seq_id from {EventTable} where seq_id <= @p0 and {EndsTransaction} order by seq_id desc limit 1
            """;
        return Database.NumberAsync(sql, [position], cancellation);
    }
}
