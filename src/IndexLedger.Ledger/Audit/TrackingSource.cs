using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Audit;

/// <summary>Notes the position of every event that is read through it.</summary>
internal sealed class TrackingSource(IEventSource source) : IEventSource
{
    private readonly ConcurrentDictionary<long, bool> positionsRead = [];

    public bool WasRead(long position) => positionsRead.ContainsKey(position);

    public async IAsyncEnumerable<RecordedEvent> ReadAsync(
        EventQuery query,
        long through,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        await foreach (var recorded in source.ReadAsync(query, through, cancellation))
        {
            positionsRead[recorded.Position] = true;
            yield return recorded;
        }
    }

    public async Task<RecordedEvent?> LastAsync(StreamRange range, long through, CancellationToken cancellation)
    {
        var last = await source.LastAsync(range, through, cancellation);
        if (last is not null)
            positionsRead[last.Position] = true;
        return last;
    }
}
