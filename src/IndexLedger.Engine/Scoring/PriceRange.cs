using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Engine.Scoring;

/// <summary>The recent adjusted close over the highest of the last months.</summary>
internal sealed class PriceToHigh : Measure
{
    private readonly int months;

    public PriceToHigh(Settings settings)
    {
        months = settings.Count("months", max: 120);
        Name = settings.Defines("price_to_high");
        settings.Binding.LooksBack(months);
    }

    protected override double? Of(Candidate candidate, Worksheet sheet)
    {
        var (start, end) = candidate.Security.Prices.Rows(sheet.Date.PlusMonths(-months), sheet.Date);
        if (end == start)
            return null;
        double[] closes = sheet.Pricing.AdjustedCloses(candidate.Security, start, end - 1);
        return closes[^1] / closes.Max();
    }
}

/// <summary>The last adjusted close over the lowest, times the sign of the change and the R² of close on trading-day number.</summary>
internal sealed class PriceToLow : Measure
{
    private readonly int days;
    private readonly int leastCloses;

    public PriceToLow(Settings settings)
    {
        days = settings.Count("trading_days", min: 2, max: 2000);
        leastCloses = settings.Count("min_closes", 3, min: 3);
        Name = settings.Defines("price_to_low");
        settings.Binding.LooksBack(TradingDays.Months(days));
    }

    protected override double? Of(Candidate candidate, Worksheet sheet)
    {
        var window = sheet.LastTradingDays(days);
        var prices = candidate.Security.Prices;
        var (start, end) = prices.Rows(window.First.PlusDays(-1), sheet.Date);
        if (end - start < leastCloses)
            return null;
        double[] closes = sheet.Pricing.AdjustedCloses(candidate.Security, start, end - 1);
        double[] numbers =
        [
            .. Enumerable.Range(start, end - start).Select(row => (double)window.NumberOf(prices.DayAt(row))),
        ];
        int sign = Math.Sign(Worksheet.Tied((closes[^1] / closes[0]) - 1));
        return sign == 0 ? 0 : closes[^1] / closes.Min() * sign * Math.Pow(Correlation.Pearson(numbers, closes), 2);
    }
}
