using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Calendars;

/// <summary>A calendar as the program ships it. The ledger records a copy, so an upgrade changes no history.</summary>
public sealed record CalendarDefinition(string Name, CalendarSpan[] Spans, Closure[] Closures)
{
    public IEnumerable<Fact> Facts() => Spans.Concat<Fact>(Closures);

    public TradingCalendar ToCalendar() => new(Name, Spans, Closures);

    /// <summary>The part after <paramref name="date"/>; null where there is none.</summary>
    public CalendarDefinition? After(LocalDate date)
    {
        if (Spans[^1].Through <= date)
            return null;
        var spans = Spans
            .Where(span => span.Through > date)
            .Select(span => span with { Date = LocalDate.Max(span.Date, date.PlusDays(1)) });
        return new CalendarDefinition(Name, [.. spans], Array.FindAll(Closures, closure => closure.Date > date));
    }
}

public static class ShippedCalendars
{
    public const string UsualWeekend = "saturday sunday";

    public static IReadOnlyList<CalendarDefinition> All { get; } =
    [
        Exchange("XNYS", "America/New_York", 1990, 2030, NewYork.Yearly, NewYork.OneOffs),
        Exchange("XLON", "Europe/London", 1990, 2030, London.Yearly, London.OneOffs),
        Exchange("XASX", "Australia/Sydney", 1990, 2030, Sydney.Yearly, Sydney.OneOffs),
        Exchange("XJSE", "Africa/Johannesburg", 2001, 2030, Johannesburg.Yearly, Johannesburg.OneOffs),
        Exchange("XTKS", "Asia/Tokyo", 1990, 2030, Tokyo.Yearly, Tokyo.OneOffs),
        Exchange("XSHG", "Asia/Shanghai", 1991, 2026, _ => [], Shanghai.OneOffs),
        Define(Riyadh.Weeks("XSAU", 2021, 2029), Riyadh.Yearly, Riyadh.OneOffs),
        Exchange("weekdays", "UTC", 1900, 2099, _ => [], []),
        Define(Riyadh.Weeks("saudi-week", 1990, 2099), _ => [], []),
    ];

    public static CalendarDefinition? Find(string name) => All.FirstOrDefault(calendar => calendar.Name == name);

    public static CalendarDefinition Named(string name) => All.Single(calendar => calendar.Name == name);

    private static CalendarDefinition Exchange(
        string name,
        string zone,
        int firstYear,
        int lastYear,
        YearlyHolidays yearly,
        OneOff[] oneOffs
    )
    {
        var span = new CalendarSpan(
            new LocalDate(firstYear, 1, 1),
            name,
            new LocalDate(lastYear, 12, 31),
            UsualWeekend,
            zone
        );
        return Define([span], yearly, oneOffs);
    }

    private static CalendarDefinition Define(CalendarSpan[] spans, YearlyHolidays yearly, OneOff[] oneOffs)
    {
        string name = spans[0].Calendar;
        List<Closure> closures = [];
        for (int year = spans[0].Date.Year; year <= spans[^1].Through.Year; year++)
        {
            closures.AddRange(yearly(year).Select(holiday => new Closure(holiday.Date, name, holiday.Reason)));
        }
        closures.AddRange(oneOffs.SelectMany(oneOff => oneOff.In(name)));

        var onWorkdays = closures.Where(closure => IsWorkday(closure.Date, spans)).DistinctBy(closure => closure.Date);
        return new CalendarDefinition(name, spans, [.. onWorkdays.OrderBy(closure => closure.Date)]);
    }

    private static bool IsWorkday(LocalDate date, CalendarSpan[] spans) =>
        spans.Any(span => span.Date <= date && date <= span.Through && !span.IsWeekend(date.DayOfWeek));

    private delegate IEnumerable<(LocalDate Date, string Reason)> YearlyHolidays(int year);
}
