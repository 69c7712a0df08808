using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Live;

/// <summary>
/// The ticks that were kept out of an index's live levels on a day. They are prices, so it is for staff.
/// </summary>
internal sealed record WildTicksQuery(string Index, LocalDate? On = null) : IndexQuery(Index)
{
    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        reading.Actor.MustBeStaff("see the ticks that were set aside");
        var date = On ?? await SentLevel.LiveDayAsync(reading, index);
        var levels = await SentLevel.ReadAsync(reading.View, Index, date);

        // Before its first level, an index opens as the ledger now stands.
        var positions = levels.Select(level => level.BasketsAt).Distinct().DefaultIfEmpty(reading.View.Position);
        Dictionary<(string Id, decimal Limit), Interval> quotes = [];
        foreach (long position in positions)
        {
            var open = await Opener.OpenAsync(reading.View.At(position), Index, date);
            foreach (var quote in open?.Quotes ?? [])
                quotes[(quote.Id, quote.Limit)] = quote.Day;
        }

        var events = await reading.View.ListAsync(LiveStreams.SetAside(LiveStreams.Around(date)));
        var rows =
            from recorded in events
            from tick in ((WildTicksSetAside)recorded.Data).Ticks
            where quotes.TryGetValue((tick.Id, tick.Limit), out var day) && day.Contains(tick.Time)
            select (Tick: tick, recorded.Position);
        return Report.Of(
            $"{Index}: ticks set aside on {date:R}",
            rows,
            ("date", Show.Hidden, _ => date),
            ("time", Show.Text, row => row.Tick.Time),
            ("id", Show.Text, row => row.Tick.Id),
            ("price", Show.Number, row => row.Tick.Price),
            ("expected", Show.Number, row => row.Tick.Expected),
            ("limit", Show.Weight, row => row.Tick.Limit),
            ("position", Show.Text, row => row.Position)
        );
    }
}
