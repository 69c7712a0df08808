using IndexLedger.Engine.Calendars;

namespace IndexLedger.Engine.Scoring;

/// <summary>The trading days from T − count through T, numbered from 0.</summary>
internal sealed class TradingDays
{
    private readonly int firstDay;
    private readonly int[] numbers;

    public TradingDays(TradingCalendar calendar, LocalDate last, int count)
    {
        Dates = [.. calendar.Days(calendar.Add(last, -count), last)];
        firstDay = First.DayNumber();
        int number = 0;
        numbers = [.. new DateInterval(First, last).Select(date => calendar.IsOpen(date) ? number++ : number)];
    }

    public LocalDate[] Dates { get; }

    public LocalDate First => Dates[0];

    /// <summary>Enough months to hold that many trading days, on any calendar.</summary>
    public static int Months(int count) => (count / 18) + 1;

    /// <summary>A closed day has the number of the next trading day.</summary>
    public int NumberOf(int dayNumber) => numbers[dayNumber - firstDay];
}
