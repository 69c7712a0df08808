using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Cases;

/// <summary>
/// Opens a recalculation again: one that was kept, to restate it after all; or one that was restated, to run its
/// reviews again.
/// </summary>
public sealed record ReopenCase(Actor Actor, int Case, string Reason);
