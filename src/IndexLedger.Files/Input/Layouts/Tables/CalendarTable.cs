using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>The periods that calendars cover. A shipped calendar keeps its weekend and zone by default.</summary>
internal sealed class CalendarTable(Table table) : FactPerRowTable(table)
{
    private const int MostWeekendDays = 6;

    private readonly int calendarColumn = table.Header.Take("calendar");
    private readonly int fromColumn = table.Header.Take("from");
    private readonly int throughColumn = table.Header.Take("through");
    private readonly int weekendColumn = table.Header.Take("weekend");
    private readonly int zoneColumn = table.Header.Take("time_zone");

    public static void Read(Table table) => new CalendarTable(table).ReadRows();

    /// <summary>The name of a shipped calendar in its own case, and any other name as it is.</summary>
    public static string SpellAsShipped(string name)
    {
        var shipped = ShippedCalendars.All.FirstOrDefault(calendar =>
            calendar.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        );
        return shipped?.Name ?? name;
    }

    protected override Fact ReadRow()
    {
        string calendar = SpellAsShipped(Cells.ReadId(calendarColumn));
        var shipped = ShippedCalendars.Find(calendar)?.Spans[^1];
        string weekend = ReadWeekend(byDefault: shipped?.Weekend ?? ShippedCalendars.UsualWeekend);
        var from = Cells.ReadDate(fromColumn);
        var through = Cells.ReadDate(throughColumn);
        string zone = ReadZone(byDefault: shipped?.Zone ?? "UTC");
        CheckPeriod(from, through, throughColumn);
        return new CalendarSpan(from, calendar, through, Weekend: weekend, Zone: zone);
    }

    private string ReadWeekend(string byDefault)
    {
        string text = Cells.ReadOptionalText(weekendColumn) ?? byDefault;
        string[] days = text.ToLowerInvariant().Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries);
        bool isValid = days is ["none"] || (days.Length <= MostWeekendDays && days.All(IsDayOfWeek));
        if (!isValid)
            Cells.Reject(weekendColumn, "must name the closed days in full, such as 'friday saturday', or be 'none'.");
        return string.Join(' ', days);
    }

    private string ReadZone(string byDefault)
    {
        string zone = Cells.ReadOptionalText(zoneColumn) ?? byDefault;
        if (DateTimeZoneProviders.Tzdb.GetZoneOrNull(zone) is null)
            Cells.Reject(zoneColumn, "is not a time zone. Use a name such as Europe/Paris.");
        return zone;
    }

    private static bool IsDayOfWeek(string name) => Words.Parse<IsoDayOfWeek>(name) is not (null or IsoDayOfWeek.None);
}
