using IndexLedger.Engine.Calendars;

namespace IndexLedger.Ledger.Publishing;

internal static class TradingCalendarExtensions
{
    /// <summary>The next trading day is taken to lie within so many days.</summary>
    private const int LongestClosureDays = 14;

    /// <summary>Null where the calendar ends too soon after <paramref name="date"/> to tell.</summary>
    public static LocalDate? NextTradingDayIfKnown(this TradingCalendar calendar, LocalDate date) =>
        calendar.Knows(date.PlusDays(LongestClosureDays)) ? calendar.Add(date, 1) : null;
}
