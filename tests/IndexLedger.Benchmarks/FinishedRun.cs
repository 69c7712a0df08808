namespace IndexLedger.Benchmarks;

/// <summary>A process that ended well.</summary>
internal sealed record FinishedRun(Figure Time, Figure PeakMemory, string Output);
