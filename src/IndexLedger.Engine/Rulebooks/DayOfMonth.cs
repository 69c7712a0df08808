using IndexLedger.Engine.Calendars;

namespace IndexLedger.Engine.Rulebooks;

/// <summary>Reads a day of the month as a rulebook writes it: "third friday", "month end".</summary>
internal static class DayOfMonth
{
    public const string Forms =
        "month end, first|second|third|fourth|last|second-last WEEKDAY, WEEKDAY after third friday";

    public static LocalDate Last(YearMonth month) => month.ToDateInterval().End;

    /// <returns>That day for any month; null where the text is none of the <see cref="Forms"/>.</returns>
    public static Func<YearMonth, LocalDate>? Parse(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["month", "end"] => Last,
            [var ordinal, var weekday] => ParseNthWeekday(ordinal, weekday),
            [var weekday, "after", var ordinal, var other] => ParseWeekdayAfter(weekday, Parse($"{ordinal} {other}")),
            _ => null,
        };

    private static Func<YearMonth, LocalDate>? ParseNthWeekday(string ordinal, string name)
    {
        if (ParseWeekday(name) is not { } weekday)
            return null;
        return ordinal switch
        {
            "first" => month => Holidays.Nth(month.Year, month.Month, 1, weekday),
            "second" => month => Holidays.Nth(month.Year, month.Month, 2, weekday),
            "third" => month => Holidays.Nth(month.Year, month.Month, 3, weekday),
            "fourth" => month => Holidays.Nth(month.Year, month.Month, 4, weekday),
            "last" => month => Holidays.Last(month.Year, month.Month, weekday),
            "second-last" => month => Holidays.Last(month.Year, month.Month, weekday).PlusWeeks(-1),
            _ => null,
        };
    }

    private static Func<YearMonth, LocalDate>? ParseWeekdayAfter(string name, Func<YearMonth, LocalDate>? anchor)
    {
        if (anchor is null || ParseWeekday(name) is not { } weekday)
            return null;
        return month => anchor(month).Next(weekday);
    }

    private static IsoDayOfWeek? ParseWeekday(string name)
    {
        var weekday = Words.Parse<IsoDayOfWeek>(name);
        return weekday == IsoDayOfWeek.None ? null : weekday;
    }
}
