namespace IndexLedger.Ledger.Cases;

/// <summary>A recalculation ends as restated or kept, and a proposal as approved or rejected.</summary>
public enum CaseStatus
{
    Open,
    Restated,
    Kept,
    Approved,
    Rejected,
}
