using System.Runtime.CompilerServices;

namespace IndexLedger.Ledger.Events;

/// <summary>Events in memory, in order of position, on top of those of <paramref name="below"/>.</summary>
internal sealed class MemorySource(IReadOnlyList<RecordedEvent> events, LedgerView? below = null) : IEventSource
{
    private readonly IGrouping<string, RecordedEvent>[] streams =
    [
        .. events.GroupBy(recorded => recorded.Stamp.Stream).OrderBy(stream => stream.Key, StringComparer.Ordinal),
    ];

    public async IAsyncEnumerable<RecordedEvent> ReadAsync(
        EventQuery query,
        long through,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var own = OwnByStream(query, through);
        Queue<RecordedEvent> waiting = new(query.ByStream ? own : own.OrderBy(recorded => recorded.Position));
        if (below is not null)
        {
            await foreach (var earlier in below.At(through).Read(query).WithCancellation(cancellation))
            {
                while (query.ByStream && waiting.Count > 0 && IsInEarlierStream(waiting.Peek(), earlier))
                    yield return waiting.Dequeue();
                yield return earlier;
            }
        }
        foreach (var recorded in waiting)
            yield return recorded;
    }

    public async ValueTask<IReadOnlyList<RecordedEvent>> ListCachedAsync(
        IReadOnlyList<StreamRange> ranges,
        long through,
        CancellationToken cancellation
    )
    {
        var earlier = below is null ? [] : await below.At(through).ListCachedAsync(ranges);
        // Copies, since a list's fold is known by its first and last events, and one of ours can be in several lists.
        var own = OwnByStream(new EventQuery(ranges), through)
            .OrderBy(recorded => recorded.Position)
            .Select(recorded => recorded.Copy())
            .ToList();
        return own.Count == 0 ? earlier : [.. earlier, .. own];
    }

    public async Task<RecordedEvent?> LastAsync(StreamRange range, long through, CancellationToken cancellation)
    {
        var earlier = below is null ? null : await below.At(through).LastAsync(range);
        var stream = streams.LastOrDefault(each => range.Contains(each.Key) && each.First().Position <= through);
        if (stream is null)
            return earlier;

        var own = stream.Last(recorded => recorded.Position <= through);
        return earlier is not null && IsInEarlierStream(own, earlier) ? earlier : own;
    }

    private static bool IsInEarlierStream(RecordedEvent one, RecordedEvent other) =>
        string.CompareOrdinal(one.Stamp.Stream, other.Stamp.Stream) < 0;

    private IEnumerable<RecordedEvent> OwnByStream(EventQuery query, long through) =>
        streams
            .Where(stream => query.Streams.Any(range => range.Contains(stream.Key)))
            .SelectMany(stream => stream)
            .Where(recorded => recorded.Position <= through && query.Matches(recorded.Stamp));
}
