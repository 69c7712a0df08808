using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using static IndexLedger.Ledger.Queries.Reports;

namespace IndexLedger.Ledger.Insights;

/// <summary>
/// How published levels differ from what they were at an earlier position: each day that changed, and the new days as
/// one row.
/// </summary>
public sealed record ChangesQuery(KnownAt Since, string? Index = null) : IQuery
{
    public static async Task<Reading> EarlierAsync(Reading reading, KnownAt since)
    {
        var earlier = await reading.Ledger.ViewAsync(since, reading.View.Cancellation);
        if (earlier.Position <= reading.View.Position)
            return reading with { View = earlier };
        throw new RefusalException(
            $"The earlier position, {earlier.Position}, comes after the later one, {reading.View.Position}."
        );
    }

    public async Task<Report> AnswerAsync(Reading reading)
    {
        var earlier = await EarlierAsync(reading, Since);
        List<Change> changes = [];
        foreach (var index in await reading.IndexOrAllAsync(Index))
        {
            var earlierDays = await earlier.SummariesAsync(index.Id);
            var laterDays = await reading.SummariesAsync(index.Id);
            changes.AddRange(Compare(index, earlierDays, laterDays));
        }

        return Report.Of(
            $"Levels that differ between positions {earlier.View.Position} and {reading.View.Position}",
            changes,
            ("index", Show.Text, change => change.Index.Id),
            ("date", Show.Text, change => change.Day.Date),
            ("change", Show.Text, change => change.What),
            ("earlier_price_return", Show.Level, change => change.Day.Was?.PriceReturn),
            ("later_price_return", Show.Level, change => change.Day.Now?.PriceReturn),
            ("earlier_total_return", Show.Level, change => change.Day.Was?.TotalReturn),
            ("later_total_return", Show.Level, change => change.Day.Now?.TotalReturn),
            ("earlier_net_return", Show.Hidden, change => change.Day.Was?.NetReturn),
            ("later_net_return", Show.Hidden, change => change.Day.Now?.NetReturn),
            ("impact_bp", Show.Level, change => change.ImpactBp),
            ("case", Show.Whole, change => change.Case),
            ("back_tested", ShownIf(changes.Exists(change => change.IsBackTested)), change => change.IsBackTested)
        );
    }

    private static IEnumerable<Change> Compare(
        IndexRecord index,
        List<DaySummary> earlierDays,
        List<DaySummary> laterDays
    )
    {
        var laterByDate = laterDays.ToDictionary(day => day.Date);
        foreach (var was in earlierDays)
        {
            var now = laterByDate.GetValueOrDefault(was.Date);
            if (now?.Position == was.Position)
                continue;
            var impact = new DayImpact(was.Date, was.Levels, now?.Levels);
            yield return new Change(index, now is null ? "retracted" : "restated", impact, now?.Case);
        }

        var newDays = laterDays.ExceptBy(earlierDays.Select(day => day.Date), day => day.Date).ToList();
        if (newDays.Count == 0)
            yield break;
        var last = newDays[^1];
        string what = newDays.Count == 1 ? "new" : $"the last of {newDays.Count:N0} new days from {newDays[0].Date:R}";
        yield return new Change(index, what, new DayImpact(last.Date, Was: null, last.Levels), last.Case);
    }

    private sealed record Change(IndexRecord Index, string What, DayImpact Day, int? Case)
    {
        public bool IsBackTested => Index.Rulebook.IsBackTested(Day.Date);
        public decimal? ImpactBp => Day is { Was: not null, Now: not null } ? DayImpact.MaxBp([Day]) : null;
    }
}
