using MathNet.Numerics.Statistics;

namespace IndexLedger.Ledger.Publishing;

/// <summary>Risk against a benchmark, from the two sides' returns over the same days.</summary>
internal static class RelativeRisk
{
    /// <summary>Fewer say nothing of risk.</summary>
    public const int FewestReturns = 15;

    /// <summary>Two exchanges' holidays differ by less; a weekly or monthly series lacks far more.</summary>
    public const double LeastShareOfDays = 0.8;

    /// <summary>A deviation below this is the rounding of levels.</summary>
    public const double Noise = 1e-9;

    public static double TrackingError(double[] own, double[] benchmark, double returnsAYear)
    {
        var differences = own.Zip(benchmark, (ours, theirs) => ours - theirs);
        return differences.StandardDeviation() * Math.Sqrt(returnsAYear);
    }

    /// <returns>Null where the benchmark does not move.</returns>
    public static double? Beta(double[] own, double[] benchmark) =>
        benchmark.StandardDeviation() > Noise ? own.Covariance(benchmark) / benchmark.Variance() : null;
}
