namespace IndexLedger.Ledger.Operations;

/// <summary>A caller's name for one write, so that sending it again does not do it again.</summary>
/// <param name="Fingerprint">A hash of what was asked.</param>
public sealed record RequestId(string Key, string Fingerprint);
