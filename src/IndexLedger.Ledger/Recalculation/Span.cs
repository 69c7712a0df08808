using IndexLedger.Ledger.Cases;

namespace IndexLedger.Ledger.Recalculation;

/// <summary>The days that an error touches.</summary>
/// <param name="Persists">It is still in the state after the last published day.</param>
internal sealed record Span(LocalDate First, LocalDate Last, bool Persists)
{
    /// <summary>Widens it over each unrestated case that it overlaps: their days cannot be restated apart.</summary>
    /// <param name="joined">Those that it takes in whether it overlaps them or not.</param>
    public (Span Span, List<CaseRecord> Joined) Entangle(List<CaseRecord> cases, List<CaseRecord> joined)
    {
        var span = joined
            .Select(record => record.Assessment)
            .OfType<Assessment>()
            .Aggregate(this, (wide, error) =>
                new(
                    LocalDate.Min(wide.First, error.First),
                    LocalDate.Max(wide.Last, error.Last),
                    wide.Persists || error.Persists
                )
            );
        var overlapping = cases.FindAll(record =>
            !joined.Contains(record)
            && record is { IsUnrestated: true, Assessment: { } error }
            && span.First <= error.SoundAfter
            && (span.Persists || error.First <= span.Last)
            && (record.Status == CaseStatus.Open || error.Days.Length > 0 || error.Persists)
        );
        return overlapping.Count == 0
            ? (span, [.. joined.OrderBy(record => record.Number)])
            : span.Entangle(cases, [.. joined, .. overlapping]);
    }
}
