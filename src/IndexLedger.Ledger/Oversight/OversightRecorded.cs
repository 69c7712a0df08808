using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Oversight;

public enum RecordKind
{
    MethodologyReview,
    Consultation,
    Complaint,
}

/// <param name="Date">The day on which it took place.</param>
/// <param name="Party">Who complained, or who was consulted.</param>
/// <param name="Follows">The number of the record that this one answers or closes.</param>
public sealed record OversightRecorded(
    LocalDate Date,
    int Number,
    RecordKind Kind,
    string Text,
    string? Party,
    int? Follows
) : IOversightRecord
{
    bool IOversightRecord.IsMethodologyReview => Kind == RecordKind.MethodologyReview;
}
