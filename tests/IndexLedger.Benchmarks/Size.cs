namespace IndexLedger.Benchmarks;

internal sealed record Size(int Securities, int Years)
{
    public override string ToString() => $"{Securities:N0} × {Years}";
}
