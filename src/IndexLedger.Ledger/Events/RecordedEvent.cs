using IndexLedger.Engine;

namespace IndexLedger.Ledger.Events;

/// <summary>What a determination was made from.</summary>
/// <param name="Facts">The position at which the engine read the ledger.</param>
/// <param name="Rulebook">The index's rulebook version in force on the day, from 1.</param>
/// <param name="Case">The case under which a published day was restated.</param>
public sealed record Basis(long Facts, int Rulebook, int Engine, int? Case = null);

/// <summary>An event that has been decided and is not yet in the ledger.</summary>
public sealed class PendingEvent(string stream, object data, Basis? basis = null)
{
    private byte[]? payload;
    private byte[]? digest;

    public string Stream => stream;
    public object Data => data;
    public Basis? Basis => basis;
    public string Type { get; } = EventTypes.NameOf(data.GetType());

    /// <summary>The hash of the payload alone. Kept, so that it can be worked out before the write lock is taken.</summary>
    internal byte[] Digest => digest ??= HashChain.Digest(Type, Payload);

    internal byte[] Payload => payload ??= EventTypes.Serialize(data);
}

/// <summary>What the ledger adds to an event.</summary>
/// <param name="Commit">The position of the last event of its transaction. An event is known from that position on.</param>
public sealed record Stamp(
    long Position,
    long Commit,
    Instant RecordedAt,
    string Stream,
    string Type,
    string Actor,
    Basis? Basis
);

/// <summary>An event as the ledger holds it. Its payload is parsed when first asked for.</summary>
public sealed class RecordedEvent
{
    private byte[]? payload;
    private object? data;

    public RecordedEvent(Stamp stamp, string hash, byte[] payload) =>
        (Stamp, Hash, this.payload) = (stamp, hash, payload);

    internal RecordedEvent(Stamp stamp, string hash, PendingEvent pending) =>
        (Stamp, Hash, data) = (stamp, hash, pending.Data);

    public Stamp Stamp { get; }
    public string Hash { get; }
    public long Position => Stamp.Position;

    /// <summary>Set where a bundle holds only the hash of the payload, to keep the chain whole.</summary>
    public byte[]? WithheldDigest { get; init; }

    public byte[] Payload =>
        WithheldDigest is null
            ? payload ??= EventTypes.Serialize(Data)
            : throw new RefusalException(
                $"The bundle withholds event {Position} ({Stamp.Type}), which the replay needs."
            );

    public object Data => data ??= EventTypes.Deserialize(Stamp.Type, Payload);

    public byte[] Digest() => WithheldDigest ?? HashChain.Digest(Stamp.Type, Payload);

    internal RecordedEvent Copy() => (RecordedEvent)MemberwiseClone();

    public bool Is<T>() => Stamp.Type == EventTypes.NameOf(typeof(T));
}

internal static class RecordedEvents
{
    /// <summary>Events in order of position, a transaction at a time.</summary>
    public static async IAsyncEnumerable<List<RecordedEvent>> ByCommit(this IAsyncEnumerable<RecordedEvent> events)
    {
        List<RecordedEvent> commit = [];
        await foreach (var recorded in events)
        {
            if (commit is [var first, ..] && first.Stamp.Commit != recorded.Stamp.Commit)
            {
                yield return commit;
                commit = [];
            }
            commit.Add(recorded);
        }
        if (commit.Count > 0)
            yield return commit;
    }
}
