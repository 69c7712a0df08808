namespace IndexLedger.Ledger.Events;

/// <summary>An event that has been decided and is not yet in the ledger.</summary>
public sealed class PendingEvent(string stream, object data, Basis? basis = null)
{
    private byte[]? payload;
    private byte[]? digest;

    public string Stream => stream;
    public object Data => data;
    public Basis? Basis => basis;
    public string Type { get; } = EventTypes.NameOf(data.GetType());

    /// <summary>The hash of the payload. Kept, so that it can be worked out before the write lock is taken.</summary>
    internal byte[] Digest => digest ??= HashChain.Digest(Type, Payload);

    internal byte[] Payload => payload ??= EventTypes.Serialize(data);

    internal Stamp StampAt(long position, long commit, Instant recordedAt, string actor) =>
        new(
            Position: position,
            Commit: commit,
            RecordedAt: recordedAt,
            Stream: Stream,
            Type: Type,
            Actor: actor,
            Basis: Basis
        );
}
