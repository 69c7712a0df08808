using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>An index's published days, read a month at a time as they are asked for.</summary>
internal sealed class OurDays(LedgerView view, string index)
{
    private const int MonthsKept = 3;

    private readonly List<(YearMonth Month, Dictionary<LocalDate, IndexDay> Days)> months = [];

    public async Task<IndexDay?> FindAsync(LocalDate? date)
    {
        if (date?.ToYearMonth() is not { } month)
            return null;

        var days = months.Find(each => each.Month == month).Days;
        if (days is null)
        {
            var published = await History.DaysAsync(view, index, month.OnDayOfMonth(1), month.ToDateInterval().End);
            days = published.ToDictionary(day => day.Date, day => day.Day);
            if (months.Count == MonthsKept)
                months.RemoveAt(0);

            months.Add((month, days));
        }

        return days.GetValueOrDefault(date.Value);
    }
}
