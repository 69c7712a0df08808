using IndexLedger.Engine.Calendars;

namespace IndexLedger.Engine.Checks;

/// <summary>
/// One calendar's days in arrays, and the checks that are about a day and not a security. Days are day numbers.
/// </summary>
internal sealed class ExchangeDays
{
    /// <summary>With fewer, a day without closes may be a day without trades.</summary>
    private const int FewestClosesOfAMarket = 5;

    private const int IdsListed = 5;

    private readonly TradingCalendar calendar;
    private readonly int firstDay;

    // Each by the days since the first.
    private readonly int[] tradingDaysThrough;
    private readonly int[] closeCounts;
    private readonly bool[] isClosed;

    private readonly Dictionary<int, List<string>> pricedWhenClosed = [];

    public ExchangeDays(TradingCalendar calendar, int firstDay, int lastDay)
    {
        this.calendar = calendar;
        this.firstDay = firstDay;
        int length = lastDay - firstDay + 1;
        tradingDaysThrough = new int[length];
        closeCounts = new int[length];
        isClosed = new bool[length];

        int tradingDays = 0;
        for (int offset = 0; offset < length; offset++)
        {
            var date = DateAt(offset);
            isClosed[offset] = calendar.Knows(date) ? !calendar.IsOpen(date) : date.DayOfWeek >= IsoDayOfWeek.Saturday;
            if (!isClosed[offset])
                tradingDays++;
            tradingDaysThrough[offset] = tradingDays;
        }
    }

    public void CountClose(int day, string id)
    {
        closeCounts[day - firstDay]++;
        if (isClosed[day - firstDay])
            pricedWhenClosed.GetOrAdd(day).Add(id);
    }

    public int TradingDaysThrough(int day) => tradingDaysThrough[day - firstDay];

    /// <summary>The last day on which any of its securities has a close.</summary>
    public int LastPricedDay() => firstDay + closeCounts.AsSpan().LastIndexOfAnyExcept(0);

    public void Finish(FindingList findings)
    {
        foreach (var (day, ids) in pricedWhenClosed.OrderBy(entry => entry.Key))
            findings.Add(PricedWhenClosed(Dates.FromDayNumber(day), ids));

        // Without an exchange's own calendar, a day with no closes is most likely a holiday.
        if (calendar.Name != DataChecks.AnyWeekday)
            FindMissingDays(findings);
    }

    private Finding PricedWhenClosed(LocalDate date, List<string> ids)
    {
        bool isHoliday = calendar.Knows(date) && !calendar.IsWeekend(date);
        string why = isHoliday
            ? $"when {calendar.Name} was closed ({calendar.WhyClosed(date)})"
            : $"a {date.DayOfWeek}";
        string subject = Words.Some([.. ids.Order(StringComparer.Ordinal)], IdsListed);
        string verb = ids.Count == 1 ? "has" : "have";
        string? onlyId = ids.Count == 1 ? ids[0] : null;
        return new Finding(date, onlyId, FindingKind.ClosedDay, $"{subject} {verb} a close on {date:R}, {why}.");
    }

    private void FindMissingDays(FindingList findings)
    {
        int[] openDays = [.. Enumerable.Range(0, closeCounts.Length).Where(offset => !isClosed[offset])];
        for (int start = 1; start + 1 < openDays.Length; start++)
        {
            bool beginsAGap =
                closeCounts[openDays[start]] == 0 && closeCounts[openDays[start - 1]] >= FewestClosesOfAMarket;
            if (!beginsAGap)
                continue;
            int end = Array.FindIndex(openDays, start, offset => closeCounts[offset] > 0);
            if (end < 0 || end - start > SeriesChecker.MostDaysMissed)
                continue;

            var from = DateAt(openDays[start]);
            var through = DateAt(openDays[end - 1]);
            if (!calendar.Knows(from))
                continue;
            string period = from == through ? $"on {from:R}" : $"from {from:R} through {through:R}";
            string text =
                $"No security of {calendar.Name} has a close {period}, though it was open. "
                + "Import the prices, or a closure.";
            findings.Add(new Finding(from, Id: null, FindingKind.Gap, text) { Through = through });
        }
    }

    private LocalDate DateAt(int offset) => Dates.FromDayNumber(firstDay + offset);
}
