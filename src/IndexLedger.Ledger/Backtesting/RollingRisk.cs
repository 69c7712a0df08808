using IndexLedger.Ledger.Publishing;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Ledger.Backtesting;

/// <summary>
/// A variant's risk over the half year to each day. Each is null where the history is shorter, or where it needs a
/// daily benchmark and has none. A window that tells nothing gives NaN.
/// </summary>
internal sealed class RollingRisk(TrialFigures figures)
{
    public const int Days = 126;

    private static readonly double RootOfYear = Math.Sqrt(PeriodPerformance.TradingDaysAYear);

    private readonly Comparison? daily = figures.Comparison is { IsDaily: true } comparison ? comparison : null;

    public NamedLevels? Volatility() => VolatilityOf(figures.Levels);

    public NamedLevels? BenchmarkVolatility() => daily is null ? null : VolatilityOf(daily.Benchmark);

    public NamedLevels? Sharpe()
    {
        double[] excess = figures.ExcessReturns();
        return Roll(figures.Levels, window => TrialFigures.SharpeOf(excess[window]));
    }

    public NamedLevels? TrackingError() =>
        RollRelative(
            (own, benchmark) => RelativeRisk.TrackingError(own, benchmark, PeriodPerformance.TradingDaysAYear)
        );

    public NamedLevels? Beta() => RollRelative(RelativeRisk.Beta);

    private NamedLevels? RollRelative(Func<double[], double[], double?> figureOf) =>
        daily is null
            ? null
            : Roll(daily.Own, window => figureOf(daily.OwnReturns[window], daily.BenchmarkReturns[window]));

    private static NamedLevels? VolatilityOf(NamedLevels series)
    {
        double[] logReturns = Array.ConvertAll(LevelSeries.Returns(series.Levels), simple => Math.Log(1 + simple));
        return Roll(series, window => logReturns[window].StandardDeviation() * RootOfYear);
    }

    /// <param name="figureOf">Takes the places of a window's daily returns.</param>
    private static NamedLevels? Roll(NamedLevels series, Func<Range, double?> figureOf)
    {
        if (series.Dates.Length <= Days + 1)
            return null;
        var lastDays = Enumerable.Range(Days, series.Dates.Length - Days);
        var values = lastDays.Select(day => figureOf((day - Days)..day) ?? double.NaN);
        return new NamedLevels(series.Name, series.Dates[Days..], [.. values]);
    }
}
