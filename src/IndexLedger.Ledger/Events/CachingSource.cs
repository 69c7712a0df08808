using System.Collections.Concurrent;

namespace IndexLedger.Ledger.Events;

/// <summary>
/// Keeps the events of small streams that are read again and again. An event never changes, so only what came
/// later is ever fetched.
/// </summary>
internal sealed class CachingSource(IEventSource source) : IEventSource
{
    /// <summary>Of payloads. Parsed, they take about four times as much. Past this, the cache is cleared.</summary>
    private const long MostBytes = 96 << 20;

    /// <summary>About what an event or an entry takes beside its payload.</summary>
    private const int OverheadBytes = 200;

    private readonly ConcurrentDictionary<string, Entry> entries = [];
    private readonly ConcurrentDictionary<Type, object> kept = [];
    private long bytes;

    public IAsyncEnumerable<RecordedEvent> ReadAsync(EventQuery query, long through, CancellationToken cancellation) =>
        source.ReadAsync(query, through, cancellation);

    public Task<RecordedEvent?> LastAsync(StreamRange range, long through, CancellationToken cancellation) =>
        source.LastAsync(range, through, cancellation);

    public ValueTask<List<string>> StreamsAsync(EventQuery query, long through, CancellationToken cancellation) =>
        source.StreamsAsync(query, through, cancellation);

    public IEventSource WithEmptyCache() => new CachingSource(source);

    public async ValueTask<IReadOnlyList<RecordedEvent>> ListCachedAsync(
        IReadOnlyList<StreamRange> streams,
        long through,
        CancellationToken cancellation
    )
    {
        string key = string.Join(' ', streams.Select(range => $"{range.From} {range.Through}"));
        var entry = entries.GetValueOrDefault(key, Entry.Empty);
        if (through > entry.Through)
        {
            var query = new EventQuery(streams, After: entry.Through);
            var later = await source.ReadAsync(query, through, cancellation).ToListAsync(cancellation);
            entry = Extend(key, entry, later, through);
        }

        int count = entry.Events.Length;
        while (count > 0 && entry.Events[count - 1].Position > through)
            count--;
        return new ArraySegment<RecordedEvent>(entry.Events, offset: 0, count);
    }

    /// <param name="other">A cache of the same ledger.</param>
    public void TakeOver(CachingSource other)
    {
        foreach (var (key, entry) in other.entries)
            entries.TryAdd(key, entry);
        Interlocked.Add(ref bytes, Interlocked.Read(ref other.bytes));
        other.Clear();
    }

    /// <inheritdoc cref="LedgerView.Cache"/>
    public T Cache<T>()
        where T : class, new() => (T)kept.GetOrAdd(typeof(T), _ => new T());

    public void Clear()
    {
        kept.Clear();
        ClearEvents();
    }

    private void ClearEvents()
    {
        entries.Clear();
        Interlocked.Exchange(ref bytes, 0);
    }

    private Entry Extend(string key, Entry entry, List<RecordedEvent> later, long through)
    {
        var extended = new Entry(through, later.Count == 0 ? entry.Events : [.. entry.Events, .. later]);
        long addedBytes = later.Sum(recorded => (long)recorded.Payload.Length + OverheadBytes);
        if (entry.Through == 0)
            addedBytes += OverheadBytes;

        long totalBytes = Interlocked.Add(ref bytes, addedBytes);
        if (totalBytes > MostBytes)
            ClearEvents();
        else
            entries[key] = extended;
        return extended;
    }

    /// <summary>All the events of some streams through a position.</summary>
    private sealed record Entry(long Through, RecordedEvent[] Events)
    {
        public static Entry Empty { get; } = new(Through: 0, []);
    }
}
