namespace IndexLedger.Ledger.Audit;

/// <summary>The first event that is not as it should be.</summary>
public sealed record Fault(long Position, string Cause)
{
    public override string ToString() => $"Event {Position}: {Cause}";
}
