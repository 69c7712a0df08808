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
        : this(streams, After: 0) { }

    public bool Matches(Stamp stamp) =>
        stamp.Position > After
        && Streams.Any(range => range.Contains(stamp.Stream))
        && (Types is null || Types.Any(type => EventTypes.NameOf(type) == stamp.Type));
}
