using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Ledger.Publishing;

/// <summary>Return and risk over one period.</summary>
/// <param name="Days">From the close at which it starts.</param>
internal sealed record PeriodPerformance(string Name, List<DatedLevels> Days, bool IsAnnualised)
{
    private const int FewestReturnsForVolatility = 15;
    private const double LeastShareOfDays = 0.85;
    public const int TradingDaysAYear = 252;
    public const double DaysAYear = 365.25;

    public LocalDate From => Days[0].Date;

    public LocalDate To => Days[^1].Date;

    /// <summary>Set where it is a calendar year, or the part of one that the history has.</summary>
    public int? Year { get; init; }

    /// <summary>Whether it starts before a take-over. A level of 0 is then one that was not inherited.</summary>
    public bool HasInherited { get; init; }

    /// <summary>1 where it is not annualised.</summary>
    public double Years => IsAnnualised ? Period.DaysBetween(From, Days[^1].Date) / DaysAYear : 1;

    /// <summary>A period of whole months that ends on a month's last trading day starts at a month end too.</summary>
    public static LocalDate StartOf(LocalDate end, int months, TradingCalendar calendar)
    {
        var start = end.PlusMonths(-months);
        var restOfMonth = new DateInterval(end, end.With(DateAdjusters.EndOfMonth)).Skip(1);
        bool endsAMonth = restOfMonth.All(day => calendar.Knows(day) && !calendar.IsOpen(day));
        return endsAMonth ? start.With(DateAdjusters.EndOfMonth) : start;
    }

    public double? Return(Func<IndexLevels, decimal> returnType)
    {
        decimal first = returnType(Days[0].Levels);
        decimal last = returnType(Days[^1].Levels);
        if (first == 0 || (HasInherited && last == 0))
            return null;
        double growth = (double)(last / first);
        return Math.Pow(growth, 1 / Years) - 1;
    }

    public double? Volatility()
    {
        var levels = LevelsForRisk();
        if (levels.Count <= FewestReturnsForVolatility || levels[^1] == 0 || (HasInherited && !IsDaily(levels.Count)))
            return null;
        var logReturns = levels.Zip(levels.Skip(1), (before, after) => Math.Log((double)(after / before)));
        return logReturns.StandardDeviation() * Math.Sqrt(TradingDaysAYear);
    }

    public decimal MaxDrawdown()
    {
        decimal peak = 0;
        decimal deepest = 0;
        foreach (decimal level in LevelsForRisk())
        {
            peak = Math.Max(peak, level);
            if (peak > 0)
                deepest = Math.Min(deepest, (level / peak) - 1);
        }
        return Precision.Level(deepest);
    }

    /// <summary>Total return; or price return, where more of that was inherited.</summary>
    private List<decimal> LevelsForRisk()
    {
        var total = Days.ConvertAll(day => day.Levels.TotalReturn);
        if (!HasInherited)
            return total;

        var price = Days.ConvertAll(day => day.Levels.PriceReturn).FindAll(level => level > 0);
        total.RemoveAll(level => level == 0);
        return price.Count > total.Count ? price : total;
    }

    /// <summary>An inherited history may have only month ends.</summary>
    private bool IsDaily(int levels) =>
        levels >= LeastShareOfDays * TradingDaysAYear * Period.DaysBetween(From, To) / DaysAYear;
}
