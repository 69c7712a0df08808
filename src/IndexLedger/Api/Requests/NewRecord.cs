using IndexLedger.Ledger.Oversight;

namespace IndexLedger.Api.Requests;

public sealed record NewRecord(
    RecordKind Kind,
    string Text,
    DateOnly? On = null,
    string? Party = null,
    int? Follows = null
);
