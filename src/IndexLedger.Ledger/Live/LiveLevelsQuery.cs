using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Live;

/// <summary>The live levels that were sent for an index on a day.</summary>
/// <param name="On">By default the trading day after the last one published.</param>
internal sealed record LiveLevelsQuery(string Index, LocalDate? On = null, Instant? From = null, Instant? To = null)
    : IndexQuery(Index)
{
    public static int CadenceOf(IndexRecord index, LocalDate date) => index.Terms.RulebookOn(date).Live.EverySeconds;

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var date = On ?? await SentLevel.LiveDayAsync(reading, index);
        var levels = await SentLevel.ReadAsync(reading.View, Index, date, From, To);
        var report = SentLevel.Table($"{Index}: live levels of {date:R}", levels);
        const string WhyNone = "None was sent. They take a running service, ticks, and the previous day published.";
        return levels.Count > 0 ? report : report with { Notes = [WhyNone] };
    }
}

/// <summary>Each index's last level, of those sent in the last minute in which any was.</summary>
/// <param name="Indices">Those that the reader was found to be allowed.</param>
internal sealed record LatestLiveLevelsQuery(IReadOnlySet<string> Indices) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        SortedDictionary<string, SentLevel> latest = new(StringComparer.Ordinal);
        if (await reading.View.LastAsync(LiveStreams.AllLevels) is { Data: LiveLevelsSent last })
        {
            // No cadence is longer.
            var lastMinute = LiveStreams.Levels(last.Time - Duration.FromMinutes(1), last.Time);
            await foreach (var recorded in reading.View.Read(new EventQuery(lastMinute)))
            {
                var batch = (LiveLevelsSent)recorded.Data;
                foreach (var (row, index) in batch.Indices.Index().Where(each => Indices.Contains(each.Item)))
                    latest[index] = SentLevel.Of(index, batch.At(row), batch, recorded.Position);
            }
        }
        return SentLevel.Table("The latest live levels", latest.Values);
    }
}
