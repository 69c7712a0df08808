namespace IndexLedger.Ledger.Events;

/// <summary>What the ledger adds to an event.</summary>
/// <param name="Commit">
/// The position of the last event of its transaction. An event is known from that position on.
/// </param>
public sealed record Stamp(
    long Position,
    long Commit,
    Instant RecordedAt,
    string Stream,
    string Type,
    string Actor,
    Basis? Basis
);

/// <summary>What a determination was made from.</summary>
/// <param name="Facts">The position at which the engine read the ledger.</param>
/// <param name="Rulebook">The index's rulebook version in force on the day, from 1.</param>
/// <param name="Case">The case under which a published day was restated.</param>
public sealed record Basis(long Facts, int Rulebook, int Engine, int? Case = null);
