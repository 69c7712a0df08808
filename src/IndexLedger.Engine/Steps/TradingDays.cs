using IndexLedger.Engine.Calendars;

namespace IndexLedger.Engine.Steps;

/// <summary>The trading days from T − count through T, numbered from 0.</summary>
internal sealed class TradingDays
{
    private const int FewestInAMonth = 18;

    private readonly int firstDay;

    // For each calendar day from the first.
    private readonly List<int> numbers = [];

    public TradingDays(TradingCalendar calendar, LocalDate last, int count)
    {
        Dates = [.. calendar.Days(calendar.Add(last, -count), last)];
        firstDay = First.DayNumber();
        int number = 0;
        foreach (var date in new DateInterval(First, last))
        {
            numbers.Add(number);
            if (calendar.IsOpen(date))
                number++;
        }
    }

    public LocalDate[] Dates { get; }
    public LocalDate First => Dates[0];

    /// <summary>Enough months to hold that many trading days, on any calendar.</summary>
    public static int MonthsToHold(int count) => (count / FewestInAMonth) + 1;

    /// <summary>A closed day has the number of the next trading day.</summary>
    public int NumberOf(int dayNumber) => numbers[dayNumber - firstDay];
}
