using IndexLedger.Engine.Market;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Scoring;

/// <summary>Where a look-back ends: on the reference date, or at a month end counted back from the month of implementation.</summary>
internal sealed class WindowEnd(Settings settings)
{
    private readonly int? monthsBefore = settings.OptionalCount("ends_months_before", min: 1, max: 24);

    public bool IsMonthEnd => monthsBefore is not null;

    public int Months => monthsBefore ?? 0;

    public LocalDate Date(Worksheet sheet) =>
        IsMonthEnd ? LocalDate.Min(MonthEndBefore(sheet, 0), sheet.Date) : sheet.Date;

    /// <summary>The month end that lies <paramref name="months"/> before the month in which the window ends.</summary>
    public LocalDate MonthEndBefore(Worksheet sheet, int months) =>
        sheet.Pricing.Calendar.MonthEnd(
            (IsMonthEnd ? sheet.Review.Scheduled : sheet.Date).ToYearMonth().PlusMonths(-Months - months)
        );
}

/// <summary>A security's daily returns: each adjusted close over the previous recorded one, dated on the later day.</summary>
/// <param name="FirstRow">The row, in its price series, of the first return.</param>
internal readonly record struct DailyReturns(int FirstRow, double[] Values)
{
    public static DailyReturns Of(Security security, Worksheet sheet, LocalDate after, LocalDate through)
    {
        var (start, end) = security.Prices.Rows(after, through);
        int first = Math.Max(start - 1, security.Prices.Rows(sheet.HistoryStart, through).Start);
        if (end - first < 2)
            return new(0, []);
        double[] closes = sheet.Pricing.AdjustedCloses(security, first, end - 1);
        var returns = new double[closes.Length - 1];
        for (int at = 0; at < returns.Length; at++)
            returns[at] = (closes[at + 1] / closes[at]) - 1;
        return new(first + 1, returns);
    }
}
