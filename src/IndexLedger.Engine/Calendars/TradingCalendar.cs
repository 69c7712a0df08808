using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Calendars;

/// <summary>The days on which a market trades. A question about a day outside its known years is refused, never guessed.</summary>
public sealed class TradingCalendar
{
    private enum Day : byte
    {
        Unknown,
        Open,
        Weekend,
        Closed,
    }

    private readonly CalendarSpan[] spans;
    private readonly Dictionary<LocalDate, Closure> closures;
    private readonly Day[] days;
    private readonly int firstDay;
    private TradingCalendar? asScheduled;

    public TradingCalendar(string name, IEnumerable<CalendarSpan> knownSpans, IEnumerable<Closure> closedDays)
    {
        Name = name;
        spans = [.. knownSpans.OrderBy(span => span.Date)];
        closures = closedDays.ToDictionary(closure => closure.Date);
        firstDay = KnownFrom.DayNumber();
        days = new Day[KnownThrough.DayNumber() - firstDay + 1];
        foreach (var span in spans)
        {
            bool[] weekend =
            [
                .. Enum.GetValues<IsoDayOfWeek>()
                    .Select(day => span.Weekend.Contains(day.ToString(), StringComparison.OrdinalIgnoreCase)),
            ];
            int weekday = (int)span.Date.DayOfWeek;
            for (
                int day = span.Date.DayNumber(), last = span.Through.DayNumber();
                day <= last;
                day++, weekday = (weekday % 7) + 1
            )
            {
                days[day - firstDay] = weekend[weekday] ? Day.Weekend : Day.Open;
            }
        }
        foreach (int day in closures.Keys.Select(Dates.DayNumber).Where(day => At(day) == Day.Open))
            days[day - firstDay] = Day.Closed;
    }

    public string Name { get; }

    public LocalDate KnownFrom => spans[0].Date;

    public LocalDate KnownThrough => spans.Max(span => span.Through);

    public DateTimeZone Zone => DateTimeZoneProviders.Tzdb[spans[^1].Zone];

    /// <summary>The calendar as it looked before its closures at short notice. Review dates are set on it.</summary>
    internal TradingCalendar AsScheduled =>
        asScheduled ??= new(Name, spans, closures.Values.Where(closure => !closure.ShortNotice));

    public bool Knows(LocalDate date) => At(date.DayNumber()) != Day.Unknown;

    public bool IsOpen(LocalDate date) => Known(date.DayNumber()) == Day.Open;

    public bool IsWeekend(LocalDate date) => Known(date.DayNumber()) == Day.Weekend;

    /// <summary>Null where the market is open.</summary>
    public string? WhyClosed(LocalDate date) =>
        IsOpen(date) ? null
        : IsWeekend(date) ? $"a {date.DayOfWeek}"
        : closures[date].Reason;

    public LocalDate OnOrBefore(LocalDate date) => IsOpen(date) ? date : Add(date, -1);

    public LocalDate OnOrAfter(LocalDate date) => IsOpen(date) ? date : Add(date, 1);

    public LocalDate MonthEnd(YearMonth month) => OnOrBefore(month.ToDateInterval().End);

    /// <summary>The trading day that lies <paramref name="count"/> of them after <paramref name="date"/>; before it, if negative.</summary>
    public LocalDate Add(LocalDate date, int count)
    {
        int day = date.DayNumber();
        for (int left = Math.Abs(count), step = Math.Sign(count); left > 0; )
        {
            day += step;
            if (Known(day) == Day.Open)
                left--;
        }
        return Dates.FromDayNumber(day);
    }

    /// <summary>The trading days from <paramref name="from"/> through <paramref name="through"/>.</summary>
    public IEnumerable<LocalDate> Days(LocalDate from, LocalDate through) =>
        from > through ? [] : new DateInterval(from, through).Where(IsOpen);

    /// <summary>Whether more than <paramref name="count"/> trading days lie from <paramref name="from"/> to the day before <paramref name="before"/>.</summary>
    public bool HasMoreThan(int count, LocalDate from, LocalDate before)
    {
        int first = from.DayNumber(),
            end = before.DayNumber();
        if (end - first <= count)
            return false;
        for (int day = end - 1; day >= first; day--)
        {
            if (Known(day) == Day.Open && --count < 0)
                return true;
        }
        return false;
    }

    private Day At(int day) => (uint)(day - firstDay) < (uint)days.Length ? days[day - firstDay] : Day.Unknown;

    private Day Known(int day) =>
        At(day) is not Day.Unknown and var known
            ? known
            : throw new RefusalException(
                $"The calendar {Name} is known from {KnownFrom:R} through {KnownThrough:R}, and does not cover {Dates.FromDayNumber(day):R}. "
                    + "Extend it by importing a file with the columns calendar, from, through, and that period's closures (date, calendar)."
            );
}
