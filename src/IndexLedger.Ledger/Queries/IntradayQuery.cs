using System.Collections.Concurrent;
using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Levels;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Queries;

/// <summary>The indicative level at an instant, with the day's high and low until then. It is worked out from the ticks when asked, and never published.</summary>
/// <param name="On">The trading day; by default the one in which <paramref name="At"/> falls.</param>
/// <param name="At">By default the day's last tick.</param>
/// <param name="Every">Every level of the day, not the last alone.</param>
public sealed record IntradayQuery(string Index, LocalDate? On, Instant? At = null, bool Every = false)
    : IndexQuery(Index)
{
    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var view = reading.View;
        var calendar = (await Markets.LoadCachedAsync(view, Markets.CalendarStreams)).Calendar(index.Rulebook.Calendar);
        var date = On ?? At?.InZone(calendar.Zone).Date ?? throw new RefusalException("Give a day or an instant.");
        if (calendar.WhyClosed(date) is { } reason)
            throw new RefusalException($"{date:R} is not a trading day of {calendar.Name} ({reason}).");

        var followed = reading.Ledger.Cache<FollowedDays>().ByIndex;
        // Anything but ticks may have changed the basket at the open.
        bool goesOn =
            followed.TryGetValue(Index, out var day)
            && day.Date == date
            && day.Position <= view.Position
            && !await view.Read(
                    new(
                        [
                            StreamRange.Under(Streams.Imports),
                            .. Streams.Of(Index),
                            .. index.Terms.Parents.SelectMany(Streams.Of),
                        ],
                        day.Position
                    )
                )
                .AnyAsync(view.Cancellation);
        day = await (
            goesOn && day is not null ? day : new(date, 0, await OpenAsync(reading, index, calendar, date), [])
        ).CatchUpAsync(view);
        followed.AddOrUpdate(Index, day, (_, other) => other.Position > day.Position ? other : day);

        List<IndicativeLevel> levels = [];
        var reached = await day.AtAsync(view, At, Every ? levels.Add : null);
        List<string> notes = ["Indicative price return, from ticks. The official level comes from the closes."];
        if (reached.Last is null)
            notes.Add("No constituent has traded yet, so this is the level at the adjusted previous closes.");
        if (levels.Count == 0)
        {
            levels.Add(
                reached.Last
                    ?? new(
                        At ?? date.AtStartOfDayInZone(calendar.Zone).ToInstant(),
                        reached.Level,
                        reached.Level,
                        reached.Level,
                        0
                    )
            );
        }

        return Report.Of(
            $"{Index}: intraday on {date:R}",
            Every ? levels : [levels[^1] with { Time = At ?? levels[^1].Time }],
            ("date", Show.Text, _ => date),
            ("time", Show.Text, level => level.Time),
            ("level", Show.Level, level => level.Level),
            ("high", Show.Level, level => level.High),
            ("low", Show.Level, level => level.Low),
            ("traded", Show.Whole, level => level.Traded)
        ) with
        {
            Notes = notes,
        };
    }

    private static async Task<Intraday> OpenAsync(
        Reading reading,
        IndexRecord index,
        TradingCalendar calendar,
        LocalDate date
    )
    {
        var open = await ConstituentsQuery.NextOpenAsync(
            reading,
            index,
            (await reading.DayAsync(index, calendar.Add(date, -1))).Day,
            []
        );
        var (calendars, securities) = (
            await Markets.LoadCachedAsync(reading.View, Markets.CalendarStreams),
            await reading.SecuritiesAsync()
        );
        return new(open.AtOpen(), id =>
        {
            // A tick belongs to the day on which it fell at its own exchange.
            var zone = (calendars.FindCalendar(securities[id].Attribute("exchange", date) ?? "") ?? calendar).Zone;
            return new(
                date.AtStartOfDayInZone(zone).ToInstant(),
                date.PlusDays(1).AtStartOfDayInZone(zone).ToInstant()
            );
        });
    }

    /// <summary>
    /// Each index's last day asked for, so that a level that is followed live never goes over the whole day again.
    /// </summary>
    private sealed class FollowedDays
    {
        public ConcurrentDictionary<string, TickedDay> ByIndex { get; } = [];
    }
}
