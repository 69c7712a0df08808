using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Publishing;

/// <summary>Publishes every day not yet published.</summary>
/// <param name="Ids">Null for all indices.</param>
/// <param name="Through">Null for as far as prices reach.</param>
public sealed record CalculateIndices(Actor Actor, IReadOnlyList<string>? Ids, LocalDate? Through = null);

/// <param name="Days">How many this command published.</param>
/// <param name="Stop">Why the next day could not be published.</param>
public sealed record IndexCalculated(
    string Id,
    int Days,
    LocalDate? Through,
    IndexLevels? Levels,
    IReadOnlyList<NoticeGiven> Notices,
    string? Stop,
    bool BackTested = false
);

public sealed record Calculated(IReadOnlyList<IndexCalculated> Indices);
