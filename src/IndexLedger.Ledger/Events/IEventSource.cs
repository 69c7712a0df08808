using System.ComponentModel;

namespace IndexLedger.Ledger.Events;

/// <summary>Where events are kept: the database, or a list in memory.</summary>
public interface IEventSource
{
    IAsyncEnumerable<RecordedEvent> ReadAsync(EventQuery query, long through, CancellationToken cancellation);

    /// <summary>
    /// The last event of the last stream in <paramref name="range"/> that has one by position
    /// <paramref name="through"/>.
    /// </summary>
    Task<RecordedEvent?> LastAsync(StreamRange range, long through, CancellationToken cancellation);

    /// <summary>In order of position. A source that caches them gives the same objects each time.</summary>
    ValueTask<IReadOnlyList<RecordedEvent>> ListCachedAsync(
        IReadOnlyList<StreamRange> streams,
        long through,
        CancellationToken cancellation
    ) => RecallAsync(streams, through, cancellation);

    /// <summary>The names of the streams that a query would read from, in order.</summary>
    ValueTask<List<string>> StreamsAsync(EventQuery query, long through, CancellationToken cancellation) =>
        ReadAsync(query with { ByStream = true }, through, cancellation)
            .Select(recorded => recorded.Stamp.Stream)
            .Distinct()
            .ToListAsync(cancellation);

    /// <summary>The same source, with nothing kept from earlier reading.</summary>
    IEventSource WithEmptyCache() => Afresh();

    // The two members below hold the defaults of their twins above, so that a source may implement either name.

    [EditorBrowsable(EditorBrowsableState.Never)]
    async ValueTask<IReadOnlyList<RecordedEvent>> RecallAsync(
        IReadOnlyList<StreamRange> streams,
        long through,
        CancellationToken cancellation
    ) => await ReadAsync(new EventQuery(streams), through, cancellation).ToListAsync(cancellation);

    [EditorBrowsable(EditorBrowsableState.Never)]
    IEventSource Afresh() => this;
}
