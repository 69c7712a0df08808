namespace IndexLedger.Ledger.Operations;

/// <summary>
/// That a request was carried out. It is stored in the write's own transaction; the answer is added afterwards.
/// </summary>
public sealed record Receipt(
    string Id,
    string Fingerprint,
    long? Position,
    int? Status = null,
    string? Body = null,
    string? Location = null
);
