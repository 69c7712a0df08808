using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Ledger.Insights;

/// <summary>Return, risk and turnover over the usual periods that end on a day. A period that the history does not fill is left out.</summary>
public sealed record PerformanceQuery(string Index, LocalDate On) : IndexQuery(Index)
{
    private const int LeastReturnsForVolatility = 15;

    // Turnover reads the baskets of every review, so it does not go back further.
    private const int TurnoverYears = 5;

    protected override LocalDate? Day => On;

    protected override bool NeedsBasket => false;

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var end = (await reading.DayAsync(index, On)).Date;
        var days = await reading.SummariesAsync(Index, through: end);
        (string Name, LocalDate Start)[] periods =
        [
            ("1 day", end.PlusDays(-1)),
            ("1 month", end.PlusMonths(-1)),
            ("3 months", end.PlusMonths(-3)),
            ("Year to date", new(end.Year - 1, 12, 31)),
            ("1 year", end.PlusYears(-1)),
            ("3 years", end.PlusYears(-3)),
            ("5 years", end.PlusYears(-5)),
            ("Since base", days[0].Date),
        ];
        var traded = await TurnoverAsync(
            reading,
            days.Skip(1).Where(day => day.Implemented is not null && day.Date > end.PlusYears(-TurnoverYears))
        );
        var rows = periods
            .Where(period => period.Start >= days[0].Date && period.Start < end)
            .Select(period => new Stretch(
                period.Name,
                days[days.FindLastIndex(day => day.Date <= period.Start)..],
                period.Start < end.PlusYears(-1)
            ))
            .ToList();
        return Report.Of(
            $"{Index}: performance to {end:R}",
            rows,
            ("period", Show.Text, row => row.IsAnnualised ? $"{row.Name}, a year" : row.Name),
            ("from", Show.Hidden, row => row.From),
            ("annualised", Show.Hidden, row => row.IsAnnualised),
            ("price_return", Show.Change, row => row.Return(levels => levels.PriceReturn)),
            ("total_return", Show.Change, row => row.Return(levels => levels.TotalReturn)),
            ("net_return", Show.Change, row => row.Return(levels => levels.NetReturn)),
            ("volatility", Show.Percent, row => row.Volatility()),
            ("max_drawdown", Show.Percent, row => row.Drawdown()),
            ("turnover", index.Rulebook.IsDerived ? Show.Hidden : Show.Percent, row =>
                index.Rulebook.IsDerived || row.Days[1].Date <= end.PlusYears(-TurnoverYears)
                    ? null
                    : (double)traded.Where(review => review.Date > row.From).Sum(review => review.Turnover) / row.Years
            ),
            (
                "includes_back_test",
                rows.Exists(row => index.Rulebook.IsBackTested(row.From)) ? Show.Text : Show.Hidden,
                row => index.Rulebook.IsBackTested(row.From)
            )
        ) with
        {
            Notes = ["Volatility is annualised. It and drawdown are of total return. Turnover is one-way, at reviews."],
        };
    }

    private async Task<List<BasketImpact>> TurnoverAsync(Reading reading, IEnumerable<DaySummary> reviewDays)
    {
        List<BasketImpact> reviews = [];
        foreach (var summary in reviewDays)
        {
            var day = (await History.DaysAsync(reading.View, Index, summary.Date, summary.Date)).Single().Day;
            reviews.Add(Differences.OfBaskets(day.Date, day.AtClose().Basket, day.After.Basket));
        }
        return reviews;
    }

    /// <param name="Days">From the close that it starts at.</param>
    private sealed record Stretch(string Name, List<DaySummary> Days, bool IsAnnualised)
    {
        public LocalDate From => Days[0].Date;

        /// <summary>1 where it is not annualised.</summary>
        public double Years => IsAnnualised ? Period.DaysBetween(From, Days[^1].Date) / 365.25 : 1;

        public double? Return(Func<Engine.Determinations.IndexLevels, decimal> level) =>
            level(Days[0].Levels) == 0
                ? null
                : Math.Pow((double)(level(Days[^1].Levels) / level(Days[0].Levels)), 1 / Years) - 1;

        public double? Volatility() =>
            Days.Count <= LeastReturnsForVolatility || Days[^1].Levels.TotalReturn == 0
                ? null
                : Days.Zip(Days.Skip(1), (before, day) =>
                        Math.Log((double)(day.Levels.TotalReturn / before.Levels.TotalReturn))
                    )
                    .StandardDeviation() * Math.Sqrt(252);

        public decimal Drawdown()
        {
            decimal peak = 0,
                worst = 0;
            foreach (decimal level in Days.Select(day => day.Levels.TotalReturn))
            {
                if ((peak = Math.Max(peak, level)) > 0)
                    worst = Math.Min(worst, (level / peak) - 1);
            }
            return Precision.Level(worst);
        }
    }
}
