using System.Collections.Concurrent;
using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Levels;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Queries;

/// <summary>
/// The indicative level at an instant, with the day's high and low until then. It is worked out from the ticks when
/// asked, and never published.
/// </summary>
/// <param name="On">The trading day; by default the one in which <paramref name="At"/> falls.</param>
/// <param name="At">By default the day's last tick.</param>
/// <param name="Every">Every level of the day, not the last alone.</param>
public sealed record IntradayQuery(string Index, LocalDate? On, Instant? At = null, bool Every = false)
    : IndexQuery(Index)
{
    private protected override bool NamesConstituents => false;

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var calendar = await reading.CalendarAsync(index);
        var date = TradingDay(calendar);
        var day = await FollowAsync(reading, index, calendar, date);

        List<IndicativeLevel> levels = [];
        var reached = await day.AtAsync(reading.View, At, each: Every ? levels.Add : null);
        if (levels.Count == 0)
            levels.Add(reached.Last ?? LevelBeforeAnyTrade(reached, date, calendar));
        if (!Every && At is { } instant)
            levels = [levels[^1] with { Time = instant }];

        List<string> notes = ["Indicative price return, from ticks. The official level comes from the closes."];
        if (reached.Last is null)
            notes.Add("No constituent has traded yet, so this is the level at the adjusted previous closes.");
        var report = Report.Of(
            $"{Index}: intraday on {date:R}",
            levels,
            ("date", Show.Text, _ => date),
            ("time", Show.Text, level => level.Time),
            ("level", Show.Level, level => level.Level),
            ("high", Show.Level, level => level.High),
            ("low", Show.Level, level => level.Low),
            ("traded", Show.Whole, level => level.Traded)
        );
        return report with { Notes = notes };
    }

    private static async Task<Intraday> OpenAsync(
        Reading reading,
        IndexRecord index,
        TradingCalendar calendar,
        LocalDate date
    )
    {
        var previous = await reading.DayAsync(index, calendar.Add(date, -1));
        var open = await ConstituentsQuery.NextOpenAsync(reading, index, previous.Day, notes: []);
        var calendars = await reading.CalendarsAsync();
        var securities = await reading.SecuritiesAsync();
        return new Intraday(open.AtOpen(), DayAtExchangeOf);

        // A tick belongs to the day on which it fell at its own exchange.
        Interval DayAtExchangeOf(string id)
        {
            string exchange = securities[id].Attribute("exchange", date) ?? "";
            var zone = (calendars.FindCalendar(exchange) ?? calendar).Zone;
            return new Interval(StartOf(date, zone), StartOf(date.PlusDays(1), zone));
        }
    }

    private static Instant StartOf(LocalDate date, DateTimeZone zone) => date.AtStartOfDayInZone(zone).ToInstant();

    private LocalDate TradingDay(TradingCalendar calendar)
    {
        if ((On ?? At?.InZone(calendar.Zone).Date) is not { } date)
            throw new RefusalException("Give a day or an instant.");
        if (calendar.WhyClosed(date) is { } reason)
            throw new RefusalException($"{date:R} is not a trading day of {calendar.Name} ({reason}).");
        return date;
    }

    private IndicativeLevel LevelBeforeAnyTrade(Intraday open, LocalDate date, TradingCalendar calendar) =>
        new(At ?? StartOf(date, calendar.Zone), open.Level, High: open.Level, Low: open.Level, Traded: 0);

    /// <summary>The day through this reading's ticks, going on from where it was last followed if it can.</summary>
    private async Task<TickedDay> FollowAsync(
        Reading reading,
        IndexRecord index,
        TradingCalendar calendar,
        LocalDate date
    )
    {
        var followed = reading.View.Cache<FollowedDays>().ByIndex;
        var start = followed.GetValueOrDefault(Index);
        if (start is null || start.Date != date || !await HasSameOpenAsync(start, index, reading.View))
        {
            start = new TickedDay(date, Position: 0, await OpenAsync(reading, index, calendar, date), Minutes: []);
        }

        var day = await start.CatchUpAsync(reading.View);
        followed.AddOrUpdate(Index, day, (_, other) => other.Position > day.Position ? other : day);
        return day;
    }

    // Anything but ticks may have changed the basket at the open.
    private async Task<bool> HasSameOpenAsync(TickedDay day, IndexRecord index, LedgerView view)
    {
        if (day.Position > view.Position)
            return false;
        StreamRange[] streams =
        [
            StreamRange.Under(Streams.Imports),
            .. Streams.Of(Index),
            .. index.Terms.Parents.SelectMany(Streams.Of),
        ];
        return !await view.Read(new EventQuery(streams, After: day.Position)).AnyAsync(view.Cancellation);
    }

    /// <summary>
    /// Each index's last day asked for, so that a level that is followed live never goes over the whole day again.
    /// </summary>
    private sealed class FollowedDays
    {
        public ConcurrentDictionary<string, TickedDay> ByIndex { get; } = [];
    }
}
