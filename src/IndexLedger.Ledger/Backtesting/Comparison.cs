using IndexLedger.Ledger.Publishing;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Ledger.Backtesting;

/// <summary>A variant and its benchmark.</summary>
internal sealed class Comparison
{
    /// <summary>Holidays stretch a week or a month by less.</summary>
    private const double LongestGapInUsualOnes = 1.6;

    private readonly NamedLevels whole;

    /// <summary>Null where the shared days are too uneven to give a year's risk.</summary>
    private readonly double? returnsAYear;

    private Comparison(NamedLevels own, NamedLevels benchmark, LocalDate[] shared)
    {
        NamedLevels OnShared(NamedLevels series) =>
            new(series.Name, shared, Array.ConvertAll(shared, date => LevelSeries.On(series, date) ?? 0));
        whole = own;
        Own = OnShared(own);
        Benchmark = OnShared(benchmark);
        OwnReturns = LevelSeries.Returns(Own.Levels);
        BenchmarkReturns = LevelSeries.Returns(Benchmark.Levels);

        int ownDays = LevelSeries.Between(own, shared[0], shared[^1]).Dates.Length;
        IsDaily = shared.Length >= RelativeRisk.LeastShareOfDays * ownDays;
        if (OwnReturns.Length >= RelativeRisk.FewestReturns)
            returnsAYear = IsDaily ? PeriodPerformance.TradingDaysAYear : FrequencyOf(shared);
        BenchmarkReturn = AYear(LevelSeries.Growth(benchmark, own.Dates[0], own.Dates[^1]));
    }

    /// <summary>On the days that both have.</summary>
    public NamedLevels Own { get; }

    /// <inheritdoc cref="Own"/>
    public NamedLevels Benchmark { get; }

    public double[] OwnReturns { get; }

    public double[] BenchmarkReturns { get; }

    /// <summary>False for a benchmark with only weekly or monthly levels, or with long gaps.</summary>
    public bool IsDaily { get; }

    /// <summary>Over the variant's whole period; null where the benchmark does not reach both ends.</summary>
    public double? BenchmarkReturn { get; }

    public double? ExcessReturn => AYear(whole.Levels[^1] / whole.Levels[0]) - BenchmarkReturn;

    public double? TrackingError =>
        returnsAYear is { } frequency ? RelativeRisk.TrackingError(OwnReturns, BenchmarkReturns, frequency) : null;

    public double? Beta => returnsAYear is null ? null : RelativeRisk.Beta(OwnReturns, BenchmarkReturns);

    /// <returns>Null unless they share two days.</returns>
    public static Comparison? Of(NamedLevels own, NamedLevels benchmark)
    {
        var shared = Array.FindAll(own.Dates, date => LevelSeries.On(benchmark, date) > 0);
        return shared.Length > 1 ? new Comparison(own, benchmark, shared) : null;
    }

    private static double? FrequencyOf(LocalDate[] dates)
    {
        double[] gaps = [.. dates.Zip(dates.Skip(1), (before, after) => (double)Period.DaysBetween(before, after))];
        bool isEven = gaps.Max() <= LongestGapInUsualOnes * gaps.Median();
        return isEven ? PeriodPerformance.DaysAYear / gaps.Average() : null;
    }

    /// <summary>Growth as a return, which is for a year wherever the variant's own is.</summary>
    private double? AYear(double? growth)
    {
        double years = Period.DaysBetween(whole.Dates[0], whole.Dates[^1]) / PeriodPerformance.DaysAYear;
        return growth is { } known ? Math.Pow(known, LevelSeries.IsOverAYear(whole) ? 1 / years : 1) - 1 : null;
    }
}
