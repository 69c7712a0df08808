namespace IndexLedger.Ledger.Events;

/// <summary>Which events to read: those after position <paramref name="After"/> in any of some streams.</summary>
/// <param name="ByStream">In order of stream name, then position; otherwise of position alone.</param>
public sealed record EventQuery(
    IReadOnlyList<StreamRange> Streams,
    long After = 0,
    IReadOnlyList<Type>? Types = null,
    bool ByStream = false
)
{
    public EventQuery(params StreamRange[] streams)
        : this(streams, 0) { }

    public bool Matches(Stamp stamp) =>
        stamp.Position > After
        && Streams.Any(range => range.Contains(stamp.Stream))
        && (Types is null || Types.Any(type => EventTypes.NameOf(type) == stamp.Type));
}

/// <summary>Where events are kept: the database, or a list in memory.</summary>
public interface IEventSource
{
    IAsyncEnumerable<RecordedEvent> ReadAsync(EventQuery query, long through, CancellationToken cancellation);

    /// <summary>The last event of the last stream in <paramref name="range"/> that has one by position <paramref name="through"/>.</summary>
    Task<RecordedEvent?> LastAsync(StreamRange range, long through, CancellationToken cancellation);

    /// <summary>In order of position. A source that keeps them gives the same objects each time.</summary>
    async ValueTask<IReadOnlyList<RecordedEvent>> RecallAsync(
        IReadOnlyList<StreamRange> streams,
        long through,
        CancellationToken cancellation
    ) => await ReadAsync(new(streams), through, cancellation).ToListAsync(cancellation);

    /// <summary>The names of the streams that a query would read from, in order.</summary>
    ValueTask<List<string>> StreamsAsync(EventQuery query, long through, CancellationToken cancellation) =>
        ReadAsync(query with { ByStream = true }, through, cancellation)
            .Select(recorded => recorded.Stamp.Stream)
            .Distinct()
            .ToListAsync(cancellation);

    /// <summary>The same source, with nothing kept from earlier reading.</summary>
    IEventSource Afresh() => this;
}

/// <summary>The ledger as it stood at one position. What it answers never changes.</summary>
public sealed class LedgerView(IEventSource source, long position, CancellationToken cancellation)
{
    public long Position => position;
    public CancellationToken Cancellation => cancellation;

    public IAsyncEnumerable<RecordedEvent> Read(EventQuery query) => source.ReadAsync(query, position, cancellation);

    public ValueTask<List<RecordedEvent>> ListAsync(EventQuery query) => Read(query).ToListAsync(cancellation);

    public ValueTask<List<RecordedEvent>> ListAsync(StreamRange streams) => ListAsync(new EventQuery(streams));

    /// <summary>For small streams that are read often, which are kept in memory.</summary>
    public ValueTask<IReadOnlyList<RecordedEvent>> RecallAsync(params IReadOnlyList<StreamRange> streams) =>
        source.RecallAsync(streams, position, cancellation);

    public ValueTask<List<string>> StreamsAsync(StreamRange streams, long after) =>
        source.StreamsAsync(new([streams], after), position, cancellation);

    /// <summary>For verification, which must see what is stored now.</summary>
    public LedgerView Afresh() => new(source.Afresh(), position, cancellation);

    public Task<RecordedEvent?> LastAsync(StreamRange streams) => source.LastAsync(streams, position, cancellation);

    /// <summary>An earlier position, which must end a transaction.</summary>
    public LedgerView At(long earlier) => new(source, Math.Min(earlier, position), cancellation);

    /// <summary>The ledger as it would stand with <paramref name="events"/> recorded. Nothing is written.</summary>
    public LedgerView With(IReadOnlyList<PendingEvent> events, string actor, Instant now)
    {
        long commit = position + events.Count;
        var supposed = events.Select(
            (pending, at) =>
                new RecordedEvent(
                    new(position + 1 + at, commit, now, pending.Stream, pending.Type, actor, pending.Basis),
                    $"supposed {Guid.NewGuid()}",
                    pending
                )
        );
        return new(new MemorySource([.. supposed], this), commit, cancellation);
    }
}
