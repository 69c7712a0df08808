namespace IndexLedger.Ledger.Audit;

/// <summary>What a bundle holds, and who made it.</summary>
/// <param name="Position">That of its last event, as is <paramref name="Hash"/>.</param>
public sealed record Manifest(
    int Format,
    Scope Scope,
    long Position,
    string Hash,
    Instant ExportedAt,
    string ExportedBy
);
