using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using static IndexLedger.Ledger.Queries.Reports;

namespace IndexLedger.Ledger.Insights;

/// <summary>
/// Return, risk and turnover over the usual periods that end on a day, and then by calendar year. A usual period that
/// the history does not fill is left out.
/// </summary>
public sealed record PerformanceQuery(string Index, LocalDate On) : IndexQuery(Index)
{
    // Turnover reads the baskets of every review, so it does not go back further.
    private const int TurnoverYears = 5;

    /// <summary>An index or an imported series to compare with.</summary>
    public string? Benchmark { get; init; }

    protected override LocalDate? Day => On;
    protected override bool NeedsBasket => false;

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var lastDay = await reading.DayAsync(index, On);
        var calendar = await reading.CalendarAsync(index);

        // A level that is repeated on a holiday is no return of 0.
        var days = (await reading.SummariesAsync(Index, through: lastDay.Date)).FindAll(day =>
            day.Date == index.Created.Date || calendar.IsOpen(day.Date)
        );
        var end = days[^1].Date;
        List<DatedLevels> levels =
        [
            .. await InheritedLevels.ReadAsync(reading.View, index),
            .. days.Select(day => new DatedLevels(day.Date, day.Levels)),
        ];

        List<PeriodPerformance> periods =
        [
            .. Periods(levels, index.Created.Date, calendar),
            .. CalendarYears(levels, levels[0].Date < index.Created.Date ? "inception" : "base", calendar),
        ];
        periods = periods.ConvertAll(period => period with { HasInherited = index.Rulebook.IsInherited(period.From) });

        var turnoverStart = end.PlusYears(-TurnoverYears);
        var reviews = await ReviewImpactsAsync(reading, days.Skip(1).Where(day => day.Date > turnoverStart));
        bool hasBasket = !index.Rulebook.IsDerived;

        double? Turnover(PeriodPerformance period)
        {
            if (!hasBasket || period.HasInherited || period.Days[1].Date <= turnoverStart)
                return null;
            var inPeriod = reviews.Where(review => period.From < review.Date && review.Date <= period.To);
            decimal traded = inPeriod.Sum(review => review.Turnover);
            return (double)traded / period.Years;
        }

        bool IncludesBackTest(PeriodPerformance period) =>
            period.Days.Exists(day => index.Rulebook.IsBackTested(day.Date));

        var report = Report.Of(
            $"{Index}: performance to {end:R}",
            periods,
            ("period", Show.Text, period => period.IsAnnualised ? $"{period.Name}, a year" : period.Name),
            ("from", Show.Hidden, period => period.From),
            ("annualised", Show.Hidden, period => period.IsAnnualised),
            ("price_return", Show.Change, period => period.Return(levels => levels.PriceReturn)),
            ("total_return", Show.Change, period => period.Return(levels => levels.TotalReturn)),
            ("net_return", Show.Change, period => period.Return(levels => levels.NetReturn)),
            ("volatility", Show.Percent, period => period.Volatility()),
            ("max_drawdown", Show.Percent, period => period.MaxDrawdown()),
            ("turnover", ShownIf(hasBasket, Show.Percent), period => Turnover(period)),
            ("includes_back_test", ShownIf(periods.Exists(IncludesBackTest)), period => IncludesBackTest(period)),
            ("to", Show.Hidden, period => period.To),
            ("year", Show.Hidden, period => period.Year),
            ("includes_inherited", ShownIf(periods.Exists(period => period.HasInherited)), period =>
                period.HasInherited
            )
        );
        report = report with
        {
            Notes = ["Volatility is annualised. It and drawdown are of total return. Turnover is one-way, at reviews."],
        };
        if (periods.Exists(period => period.HasInherited))
        {
            report = report with
            {
                Notes =
                [
                    .. report.Notes,
                    $"Levels before {index.Created.Date:R} are inherited. Where they have no total return, risk is "
                        + "of price return.",
                ],
            };
        }

        return Benchmark is null ? report : await BenchmarkColumns.AddAsync(report, periods, index, Benchmark, reading);
    }

    private static IEnumerable<PeriodPerformance> Periods(
        List<DatedLevels> days,
        LocalDate baseDate,
        TradingCalendar calendar
    )
    {
        var firstDay = days[0].Date;
        var end = days[^1].Date;
        LocalDate MonthsBefore(int months) => PeriodPerformance.StartOf(end, months, calendar);

        (string Name, LocalDate Start)[] periods =
        [
            ("1 day", end.PlusDays(-1)),
            ("1 month", MonthsBefore(1)),
            ("3 months", MonthsBefore(3)),
            ("Year to date", new LocalDate(end.Year - 1, 12, 31)),
            ("1 year", MonthsBefore(12)),
            ("3 years", MonthsBefore(36)),
            ("5 years", MonthsBefore(60)),
            ("Since base", baseDate),
            ("Since inception", firstDay < baseDate ? firstDay : end),
        ];
        foreach (var (name, start) in periods)
        {
            if (start < firstDay || start >= end)
                continue;
            int first = days.FindLastIndex(day => day.Date <= start);

            // An inherited history can have holes, and a period must start when it says.
            if (
                days[first].Date < baseDate
                && Period.DaysBetween(days[first].Date, start) > Insights.Benchmark.MostDaysCarried
            )
            {
                continue;
            }

            yield return new PeriodPerformance(
                name,
                days[first..],
                IsAnnualised: start < LocalDate.Min(end.PlusYears(-1), MonthsBefore(12))
            );
        }
    }

    /// <summary>None for a history within one year, which "Since base" tells.</summary>
    private static IEnumerable<PeriodPerformance> CalendarYears(
        List<DatedLevels> days,
        string start,
        TradingCalendar calendar
    )
    {
        var baseDate = days[0].Date;
        var end = days[^1].Date;
        if (baseDate.Year == end.Year)
            yield break;

        var restOfYear = new DateInterval(end, new LocalDate(end.Year, 12, 31)).Skip(1);
        bool endsAYear = restOfYear.All(day => calendar.Knows(day) && !calendar.IsOpen(day));
        for (int year = baseDate.Year; year <= end.Year; year++)
        {
            int first = Math.Max(0, days.FindLastIndex(day => day.Date.Year < year));
            int last = days.FindLastIndex(day => day.Date.Year <= year);
            bool StopsShortOf(int day, int ofYear) => days[day].Date.PlusMonths(1).Year <= ofYear;
            bool hasHole =
                (year > baseDate.Year && StopsShortOf(first, year - 1))
                || (year < end.Year && StopsShortOf(last, year));
            if (first == last || hasHole)
                continue;

            string name = $"{year}";
            if (year == baseDate.Year)
                name += $" from {start}";
            else if (year == end.Year && !endsAYear)
                name += " to date";
            yield return new PeriodPerformance(name, days[first..(last + 1)], IsAnnualised: false) { Year = year };
        }
    }

    private async Task<List<BasketImpact>> ReviewImpactsAsync(Reading reading, IEnumerable<DaySummary> days)
    {
        List<BasketImpact> impacts = [];
        foreach (var summary in days.Where(day => day.Implemented is not null))
        {
            var day = (await History.DaysAsync(reading.View, Index, summary.Date, summary.Date)).Single().Day;
            impacts.Add(Differences.OfBaskets(day.Date, day.AtClose().Basket, day.After.Basket));
        }
        return impacts;
    }
}
