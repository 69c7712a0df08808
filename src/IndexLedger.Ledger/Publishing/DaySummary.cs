using IndexLedger.Engine.Determinations;

namespace IndexLedger.Ledger.Publishing;

/// <summary>One version of one day, without its basket.</summary>
/// <param name="Position">That of its level.</param>
/// <param name="Case">The case under which it was restated.</param>
/// <param name="Absorbs">The cases whose errors this day puts right.</param>
/// <param name="Carried">How many constituents had no close.</param>
public sealed record DaySummary(
    LocalDate Date,
    IndexLevels Levels,
    decimal Divisor,
    long Position,
    int? Case,
    int Carried,
    DivisorChanged[]? DivisorChanges,
    NoticeGiven[]? Notices,
    ReviewDates[]? Held,
    ReviewDates[]? Implemented,
    int[]? Absorbs,
    bool Retracted = false
)
{
    /// <summary>1 as first published, and one more for each restatement. Set when read.</summary>
    public int Version { get; init; }
}
