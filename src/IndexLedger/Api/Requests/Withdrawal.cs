using IndexLedger.Engine.Facts;

namespace IndexLedger.Api.Requests;

public sealed record Withdrawal(
    FactKind Kind,
    string Id,
    string Reason,
    DateOnly? Date = null,
    string? Detail = null,
    bool All = false,
    bool DryRun = false
);
