using System.Collections.Concurrent;

namespace IndexLedger.Ledger.Events;

/// <summary>Keeps the events of small streams that are read again and again. An event never changes, so only what came later is ever fetched.</summary>
internal sealed class RecallingSource(IEventSource source) : IEventSource
{
    /// <summary>Of payloads. Parsed, they take about four times as much. Past this, everything is forgotten.</summary>
    private const long MostBytes = 96 << 20;

    private const int BytesPerEntry = 200;

    private readonly ConcurrentDictionary<string, (long Through, RecordedEvent[] Events)> known = [];
    private long bytes;

    public IAsyncEnumerable<RecordedEvent> ReadAsync(EventQuery query, long through, CancellationToken cancellation) =>
        source.ReadAsync(query, through, cancellation);

    public Task<RecordedEvent?> LastAsync(StreamRange range, long through, CancellationToken cancellation) =>
        source.LastAsync(range, through, cancellation);

    public ValueTask<List<string>> StreamsAsync(EventQuery query, long through, CancellationToken cancellation) =>
        source.StreamsAsync(query, through, cancellation);

    public IEventSource Afresh() => new RecallingSource(source);

    public async ValueTask<IReadOnlyList<RecordedEvent>> RecallAsync(
        IReadOnlyList<StreamRange> streams,
        long through,
        CancellationToken cancellation
    )
    {
        string name = string.Join(' ', streams.Select(range => $"{range.From} {range.Through}"));
        var (reached, events) = known.GetValueOrDefault(name, (0, []));
        if (through > reached)
        {
            var later = await source
                .ReadAsync(new(streams, After: reached), through, cancellation)
                .ToListAsync(cancellation);
            if (later.Count > 0)
                events = [.. events, .. later];
            if (
                Interlocked.Add(
                    ref bytes,
                    later.Sum(recorded => (long)recorded.Payload.Length + BytesPerEntry)
                        + (reached == 0 ? BytesPerEntry : 0)
                ) > MostBytes
            )
            {
                Forget();
            }
            else
            {
                known[name] = (through, events);
            }
        }
        int count = events.Length;
        while (count > 0 && events[count - 1].Position > through)
            count--;
        return new ArraySegment<RecordedEvent>(events, 0, count);
    }

    public void Forget()
    {
        known.Clear();
        Interlocked.Exchange(ref bytes, 0);
    }
}
