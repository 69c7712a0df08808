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
        var own = Own(query, through);
        Queue<RecordedEvent> waiting = new(query.ByStream ? own : own.OrderBy(recorded => recorded.Position));
        await foreach (
            var earlier in (below?.At(through).Read(query) ?? AsyncEnumerable.Empty<RecordedEvent>()).WithCancellation(
                cancellation
            )
        )
        {
            while (
                query.ByStream
                && waiting.TryPeek(out var next)
                && string.CompareOrdinal(next.Stamp.Stream, earlier.Stamp.Stream) < 0
            )
            {
                yield return waiting.Dequeue();
            }

            yield return earlier;
        }
        foreach (var recorded in waiting)
            yield return recorded;
    }

    public async ValueTask<IReadOnlyList<RecordedEvent>> RecallAsync(
        IReadOnlyList<StreamRange> ranges,
        long through,
        CancellationToken cancellation
    )
    {
        var earlier = below is null ? [] : await below.At(through).RecallAsync(ranges);
        // Copies, since a list's fold is known by its first and last events, and one of ours can be in several lists.
        var own = Own(new(ranges), through)
            .OrderBy(recorded => recorded.Position)
            .Select(recorded => recorded.Copy())
            .ToList();
        return own.Count == 0 ? earlier : [.. earlier, .. own];
    }

    public async Task<RecordedEvent?> LastAsync(StreamRange range, long through, CancellationToken cancellation)
    {
        var own = streams
            .LastOrDefault(stream => range.Contains(stream.Key) && stream.First().Position <= through)
            ?.Last(recorded => recorded.Position <= through);
        var earlier = below is null ? null : await below.At(through).LastAsync(range);
        return own is null || string.CompareOrdinal(earlier?.Stamp.Stream, own.Stamp.Stream) > 0 ? earlier : own;
    }

    private IEnumerable<RecordedEvent> Own(EventQuery query, long through) =>
        streams
            .Where(stream => query.Streams.Any(range => range.Contains(stream.Key)))
            .SelectMany(stream => stream)
            .Where(recorded => recorded.Position <= through && query.Matches(recorded.Stamp));
}
