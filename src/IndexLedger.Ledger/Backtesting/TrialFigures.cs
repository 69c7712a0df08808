using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Publishing;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Ledger.Backtesting;

/// <summary>
/// Return, risk and concentration of a variant that ran to its end. Each is null where too few days tell.
/// </summary>
internal sealed class TrialFigures
{
    private const int MoneyMarketYear = 360;

    private readonly Trial trial;
    private readonly TrialDay[] tradingDays;
    private readonly PeriodPerformance whole;

    private TrialFigures(Trial trial, Backtest backtest)
    {
        this.trial = trial;
        var request = backtest.Request;
        tradingDays = TradingDaysOf(trial);
        Levels = LevelsOf(trial, request);
        var days = tradingDays.Select(day => new DatedLevels(
            day.Date,
            day.Levels.Map(_ => request.LevelOf(day.Levels))
        ));
        whole = new PeriodPerformance(trial.Name, [.. days], LevelSeries.IsOverAYear(Levels));
        Comparison = backtest.Benchmark is { } benchmark ? Comparison.Of(Levels, benchmark) : null;
    }

    public NamedLevels Levels { get; }

    /// <summary>Null with no benchmark, or none that shares two days with it.</summary>
    public Comparison? Comparison { get; }

    public bool IsAnnualised => whole.IsAnnualised;

    public double Growth => (Levels.Levels[^1] / Levels.Levels[0]) - 1;

    public double? Return => whole.Return(levels => levels.TotalReturn);

    public double? Volatility => whole.Volatility();

    public double? Sharpe => Volatility is null ? null : SharpeOf(ExcessReturns());

    /// <summary>As the Sharpe ratio, with only the days that trail cash counted as risk.</summary>
    public double? Sortino
    {
        get
        {
            double[] excess = ExcessReturns();
            double downside = excess.Select(excessReturn => Math.Min(excessReturn, 0)).RootMeanSquare();
            bool isKnown = Volatility is not null && downside > RelativeRisk.Noise;
            return isKnown ? excess.Mean() / downside * Math.Sqrt(PeriodPerformance.TradingDaysAYear) : null;
        }
    }

    public decimal MaxDrawdown => whole.MaxDrawdown();

    /// <summary>One-way, at reviews; for a year where the return is.</summary>
    public double? Turnover => HasBasket ? (double)trial.Reviews.Sum(review => review.Turnover) / whole.Years : null;

    public double? Members => Average(held => held.Members);

    public double? TopTen => Average(held => held.TopTen);

    public double? EffectiveCount => Average(held => held.EffectiveCount);

    public double? LargestWeight => trial.Holdings.Max(held => (double?)held.Largest);

    private bool HasBasket => trial.Holdings.Length > 0;

    /// <returns>Null for one that stopped: its figures would pass for those of the whole period.</returns>
    public static TrialFigures? Of(Trial trial, Backtest backtest) =>
        trial is { Stop: null, Days.Length: > 0 } ? new TrialFigures(trial, backtest) : null;

    public static NamedLevels LevelsOf(Trial trial, BacktestRequest request)
    {
        var days = TradingDaysOf(trial);
        return new NamedLevels(
            trial.Name,
            Array.ConvertAll(days, day => day.Date),
            Array.ConvertAll(days, day => (double)request.LevelOf(day.Levels))
        );
    }

    public static double? SharpeOf(IEnumerable<double> dailyExcessReturns)
    {
        var (mean, deviation) = dailyExcessReturns.MeanStandardDeviation();
        return deviation > RelativeRisk.Noise ? mean / deviation * Math.Sqrt(PeriodPerformance.TradingDaysAYear) : null;
    }

    /// <summary>Each day's return, less the interest on cash since the day before.</summary>
    public double[] ExcessReturns()
    {
        double[] returns = LevelSeries.Returns(Levels.Levels);
        for (int day = 0; day < returns.Length; day++)
        {
            int calendarDays = Period.DaysBetween(tradingDays[day].Date, tradingDays[day + 1].Date);
            returns[day] -= tradingDays[day].CashRate * calendarDays / MoneyMarketYear;
        }
        return returns;
    }

    // A level that is repeated on a holiday is no return of 0.
    private static TrialDay[] TradingDaysOf(Trial trial) => Array.FindAll(trial.Days, day => !day.IsHoliday);

    private double? Average(Func<TrialHoldings, double> figure) => HasBasket ? trial.Holdings.Average(figure) : null;
}
