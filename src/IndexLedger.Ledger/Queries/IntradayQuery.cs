using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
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
public sealed record IntradayQuery(string Index, LocalDate? On, Instant? At = null, bool Every = false) : IndexQuery(Index)
{
    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var market = await Markets.LoadAsync(reading.View, [.. Markets.Calendars, .. Markets.Of(FactKind.Securities)]);
        var calendar = market.Calendar(index.Rulebook.Calendar);
        var date = On ?? At?.InZone(calendar.Zone).Date ?? throw new RefusalException("Give a day or an instant.");
        if (calendar.WhyClosed(date) is { } reason) throw new RefusalException($"{date:R} is not a trading day of {calendar.Name} ({reason}).");
        var open = await OpenAsync(reading, index, calendar.Add(date, -1));

        // A tick belongs to the day on which it fell at its own exchange.
        var zones = open.Basket.Holdings.ToDictionary(holding => holding.Id,
            holding => (market.FindCalendar(market[holding.Id].Attribute("exchange", date) ?? "") ?? calendar).Zone);
        var ticks = await FactChanges.KnownByStreamAsync(reading.View, [Streams.Ticks(date.PlusDays(-1), date.PlusDays(1))])
            .SelectMany(stream => stream.Known.Values).Select(known => (Tick)known.Fact)
            .Where(tick => !(tick.Time > At) && zones.TryGetValue(tick.Id, out var zone) && tick.Time.InZone(zone).Date == date).ToListAsync(reading.View.Cancellation);

        var levels = Intraday.Levels(open, ticks).ToList();
        List<string> notes = ["Indicative price return, from ticks. The official level comes from the closes."];
        if (levels.Count == 0)
        {
            decimal level = Precision.Level(open.Basket.Value() / open.Divisor);
            levels.Add(new(At ?? date.AtStartOfDayInZone(calendar.Zone).ToInstant(), level, level, level, 0));
            notes.Add("No constituent has traded yet, so this is the level at the adjusted previous closes.");
        }
        return Report.Of($"{Index}: intraday on {date:R}", Every ? levels : [levels[^1] with { Time = At ?? levels[^1].Time }],
            ("date", Show.Text, _ => date), ("time", Show.Text, level => level.Time), ("level", Show.Level, level => level.Level),
            ("high", Show.Level, level => level.High), ("low", Show.Level, level => level.Low), ("traded", Show.Whole, level => level.Traded)) with
        { Notes = notes };
    }

    private static async Task<IndexState> OpenAsync(Reading reading, IndexRecord index, LocalDate previous) =>
        (await ConstituentsQuery.NextOpenAsync(reading, index, (await reading.DayAsync(index, previous)).Day, [])).AtOpen();
}
