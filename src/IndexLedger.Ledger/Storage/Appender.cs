using System.Runtime.CompilerServices;
using IndexLedger.Ledger.Events;
using JasperFx.Events;
using Marten;
using static IndexLedger.Ledger.Storage.Sql;

namespace IndexLedger.Ledger.Storage;

/// <param name="Now">By the database's clock, and never before the last event.</param>
internal sealed record Head(long Position, string Hash, Instant Now);

/// <summary>
/// One write transaction. Writers take turns on an advisory lock that is held until the commit, so positions have no gaps,
/// become visible in order, and each event's hash can cover the one before.
/// </summary>
internal sealed class Appender(IDocumentSession session, CancellationToken cancellation) : IAsyncDisposable
{
    public const long WriteLock = 0x494C_5752_4954_4500;

    private static readonly ConditionalWeakTable<IEvent, Stamp> Stamps = [];

    private bool isLocked;

    public IDocumentSession Session => session;

    public async Task<Head> LockAsync()
    {
        if (!isLocked)
        {
            await session.BeginTransactionAsync(cancellation);
            await session.RunAsync("select pg_advisory_xact_lock(@p0)", [WriteLock], cancellation);
            isLocked = true;
        }
        // A statement of its own, so that its snapshot is taken after the lock was won.
        const string sql = $"""
            select coalesce(e.seq_id, 0), coalesce(e.headers->>'hash', ''), greatest(clock_timestamp(), e."timestamp")
            from (select 1) one left join (select * from {Schema}.mt_events order by seq_id desc limit 1) e on true
            """;
        return await session
            .Rows(
                sql,
                [],
                row => new Head(row.GetInt64(0), row.GetString(1), Instant.FromDateTimeUtc(row.GetDateTime(2))),
                cancellation
            )
            .SingleAsync(cancellation);
    }

    /// <returns>The position of the last event.</returns>
    public async Task<long> AppendAsync(Head head, IReadOnlyList<PendingEvent> events, string actor)
    {
        long position = head.Position,
            commit = position + events.Count;
        string hash = head.Hash;
        List<RecordedEvent> stamped = [];
        // Marten numbers a stream's events together, and streams in the order in which they were first touched.
        foreach (var pending in events.GroupBy(pending => pending.Stream).SelectMany(stream => stream))
        {
            var stamp = new Stamp(++position, commit, head.Now, pending.Stream, pending.Type, actor, pending.Basis);
            if (EventTypes.Bulky.Contains(pending.Type))
                BulkSerializer.Offer(pending);
            stamped.Add(new(stamp, hash = HashChain.Next(hash, stamp, pending.Digest), pending));
        }
        await SaveAsync(head, stamped);
        return commit;
    }

    /// <summary>Commits events that are already stamped and chained to <paramref name="head"/>.</summary>
    private async Task SaveAsync(Head head, IReadOnlyList<RecordedEvent> events)
    {
        // A failed write leaves the sequence ahead of the ledger.
        await session.RunAsync(
            $"select setval('{Schema}.mt_events_sequence', @p0, false)",
            [head.Position + 1],
            cancellation
        );
        foreach (var stream in events.GroupBy(recorded => recorded.Stamp.Stream))
            session.Events.Append(stream.Key, stream.Select(ForMarten).ToArray<object>());
        session.Listeners.Add(new PositionCheck());
        await session.SaveChangesAsync(cancellation);
    }

    public ValueTask DisposeAsync() => session.DisposeAsync();

    /// <summary>For an event on its way into the ledger, as inline projections see it.</summary>
    public static Stamp StampOf(IEvent wrapped) =>
        Stamps.TryGetValue(wrapped, out var stamp)
            ? stamp
            : throw new InvalidOperationException("The event bypassed the appender.");

    private IEvent ForMarten(RecordedEvent recorded)
    {
        var stamp = recorded.Stamp;
        var wrapped = session.Events.BuildEvent(recorded.Data);
        Stamps.Add(wrapped, stamp);
        (wrapped.Timestamp, wrapped.UserName) = (stamp.RecordedAt.ToDateTimeOffset(), stamp.Actor);
        wrapped.Headers = HeadersOf(recorded);
        return wrapped;
    }

    /// <summary>The parts of a stamp for which Marten has no column.</summary>
    public static Dictionary<string, object> HeadersOf(RecordedEvent recorded)
    {
        Dictionary<string, object> headers = new() { ["commit"] = recorded.Stamp.Commit, ["hash"] = recorded.Hash };
        if (recorded.Stamp.Basis is not { } basis)
            return headers;
        (headers["facts"], headers["rulebook"], headers["engine"]) = (basis.Facts, basis.Rulebook, basis.Engine);
        if (basis.Case is { } number)
            headers["case"] = number;
        return headers;
    }

    /// <summary>Stops the commit if Marten ever numbers events otherwise than they were hashed.</summary>
    private sealed class PositionCheck : DocumentSessionListenerBase
    {
        public override Task BeforeSaveChangesAsync(IDocumentSession session, CancellationToken token) =>
            session
                .PendingChanges.Streams()
                .SelectMany(stream => stream.Events)
                .All(wrapped => StampOf(wrapped).Position == wrapped.Sequence)
                ? Task.CompletedTask
                : throw new InvalidOperationException(
                    "Marten numbered events in another order than they were hashed in. Nothing was recorded."
                );
    }
}
