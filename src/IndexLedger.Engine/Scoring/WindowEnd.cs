using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Scoring;

/// <summary>
/// Where a look-back ends: on the reference date, or at a month end counted back from the month of implementation.
/// </summary>
internal sealed class WindowEnd(Settings settings)
{
    private readonly int? monthsBefore = settings.OptionalCount("ends_months_before", min: 1, max: 24);

    public bool IsMonthEnd => monthsBefore is not null;
    public int MonthsBefore => monthsBefore ?? 0;

    public LocalDate Date(Worksheet sheet) =>
        IsMonthEnd ? LocalDate.Min(MonthEndBefore(sheet, months: 0), sheet.Date) : sheet.Date;

    /// <summary>The month end that lies <paramref name="months"/> before the month in which the window ends.</summary>
    public LocalDate MonthEndBefore(Worksheet sheet, int months)
    {
        var countedFrom = IsMonthEnd ? sheet.Review.Scheduled : sheet.Date;
        var month = countedFrom.ToYearMonth().PlusMonths(-MonthsBefore - months);
        return sheet.Pricing.Calendar.MonthEnd(month);
    }
}
