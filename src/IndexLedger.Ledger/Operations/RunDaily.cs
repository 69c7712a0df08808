namespace IndexLedger.Ledger.Operations;

/// <summary>
/// Publishes each day of one index whose data is complete. Any node may take it, and any number of times.
/// </summary>
public sealed record RunDaily(string Index);
