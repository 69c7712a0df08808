using IndexLedger.Engine;
using IndexLedger.Engine.Live;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Live;

/// <summary>One index's row of a recorded batch.</summary>
/// <param name="Position">The batch's, which is also its id in a stream.</param>
internal sealed record SentLevel(
    string Index,
    LocalDate Date,
    Instant Time,
    LiveValue Value,
    long Position,
    long BasketsAt,
    long TicksAt
)
{
    public static SentLevel Of(string index, LiveValue value, LiveLevelsSent batch, long position) =>
        new(index, batch.Date, batch.Time, value, position, batch.BasketsAt, batch.TicksAt);

    /// <summary>The trading day after the last one published.</summary>
    public static async Task<LocalDate> LiveDayAsync(Reading reading, IndexRecord index) =>
        (await reading.CalendarAsync(index)).Add(await reading.LastDayAsync(index.Id), 1);

    public static async Task<List<SentLevel>> ReadAsync(
        LedgerView view,
        string index,
        LocalDate date,
        Instant? from = null,
        Instant? through = null
    )
    {
        var day = LiveStreams.Around(date);
        var first = Instant.Max(day.Start, from ?? day.Start);
        var last = Instant.Min(day.End, through ?? day.End);
        List<SentLevel> levels = [];
        await foreach (var recorded in view.Read(new EventQuery(LiveStreams.Levels(first, last))))
        {
            var batch = (LiveLevelsSent)recorded.Data;
            if (batch.Date == date && first <= batch.Time && batch.Time <= last && batch.Find(index) is { } value)
                levels.Add(Of(index, value, batch, recorded.Position));
        }
        return levels;
    }

    public static Report Table(string title, IEnumerable<SentLevel> levels)
    {
        var report = Report.Of(
            title,
            levels,
            ("index", Show.Text, level => level.Index),
            ("date", Show.Text, level => level.Date),
            ("time", Show.Text, level => level.Time),
            ("level", Show.Level, level => level.Value.Level),
            ("status", Show.Text, level => Words.Name(level.Value.Status)),
            ("priced", Show.Weight, level => level.Value.Priced),
            ("fresh", Show.Weight, level => level.Value.Fresh),
            ("position", Show.Hidden, level => level.Position)
        );
        return report with { Notes = ["Indicative price return, as sent. The official level comes from the closes."] };
    }
}
