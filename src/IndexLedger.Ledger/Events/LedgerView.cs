using System.ComponentModel;

namespace IndexLedger.Ledger.Events;

/// <summary>The ledger as it stood at one position. What it answers never changes.</summary>
public sealed class LedgerView(IEventSource source, long position, CancellationToken cancellation)
{
    public long Position => position;
    public CancellationToken Cancellation => cancellation;

    public IAsyncEnumerable<RecordedEvent> Read(EventQuery query) => source.ReadAsync(query, position, cancellation);

    public ValueTask<List<RecordedEvent>> ListAsync(EventQuery query) => Read(query).ToListAsync(cancellation);

    public ValueTask<List<RecordedEvent>> ListAsync(StreamRange streams) => ListAsync(new EventQuery(streams));

    /// <summary>For small streams that are read often, which are kept in memory.</summary>
    public ValueTask<IReadOnlyList<RecordedEvent>> ListCachedAsync(params IReadOnlyList<StreamRange> streams) =>
        source.ListCachedAsync(streams, position, cancellation);

    public ValueTask<List<string>> StreamsAsync(StreamRange streams, long after) =>
        source.StreamsAsync(new EventQuery([streams], after), position, cancellation);

    public Task<RecordedEvent?> LastAsync(StreamRange streams) => source.LastAsync(streams, position, cancellation);

    /// <summary>For verification, which must see what is stored now.</summary>
    public LedgerView WithEmptyCache() => new(source.WithEmptyCache(), position, cancellation);

    /// <summary>An earlier position, which must end a transaction.</summary>
    public LedgerView At(long earlier) => new(source, Math.Min(earlier, position), cancellation);

    /// <summary>The ledger as it would stand with <paramref name="events"/> recorded. Nothing is written.</summary>
    public LedgerView With(IReadOnlyList<PendingEvent> events, string actor, Instant now)
    {
        long commit = position + events.Count;
        List<RecordedEvent> supposed = [];
        foreach (var pending in events)
        {
            var stamp = pending.StampAt(position + supposed.Count + 1, commit, now, actor);
            // A cached market is known by the hash of its last import, so no two events may share one.
            string hash = $"supposed {Guid.NewGuid()}";
            supposed.Add(pending.AsRecorded(stamp, hash));
        }
        return new LedgerView(new MemorySource(supposed, below: this), commit, cancellation);
    }

    /// <summary>
    /// The one <typeparamref name="T"/> in which readers keep what they have worked out from stored events. It is
    /// dropped if the database is put back, and a view of supposed events shares none.
    /// </summary>
    internal T Cache<T>()
        where T : class, new() => source is CachingSource cache ? cache.Cache<T>() : new T();

    [EditorBrowsable(EditorBrowsableState.Never)]
    public ValueTask<IReadOnlyList<RecordedEvent>> RecallAsync(params IReadOnlyList<StreamRange> streams) =>
        ListCachedAsync(streams);

    [EditorBrowsable(EditorBrowsableState.Never)]
    public LedgerView Afresh() => WithEmptyCache();
}
