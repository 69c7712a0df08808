namespace IndexLedger.Ledger.Cases;

/// <summary>
/// Sent through the outbox with every correction. It assesses whatever waits, so a second delivery finds nothing to do.
/// </summary>
public sealed record AssessCorrections;
