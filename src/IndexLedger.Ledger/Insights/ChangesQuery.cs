using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Insights;

/// <summary>How published levels differ from what they were at an earlier position: each day that changed, and the new days as one row.</summary>
public sealed record ChangesQuery(KnownAt Since, string? Index = null) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        var earlier = await EarlierAsync(reading, Since);
        List<Change> changes = [];
        foreach (
            var index in Index is null ? await IndexRecord.AllAsync(reading.View) : [await reading.IndexAsync(Index)]
        )
        {
            var (was, now) = (await earlier.SummariesAsync(index.Id), await reading.SummariesAsync(index.Id));
            var later = now.ToDictionary(day => day.Date);
            changes.AddRange(
                was.Select(day => (Was: day, Now: later.GetValueOrDefault(day.Date)))
                    .Where(day => day.Was.Position != day.Now?.Position)
                    .Select(day => new Change(
                        index,
                        day.Now is null ? "retracted" : "restated",
                        new(day.Was.Date, day.Was.Levels, day.Now?.Levels),
                        day.Now?.Case
                    ))
            );
            if (now.ExceptBy(was.Select(day => day.Date), day => day.Date).ToList() is [var first, ..] added)
            {
                changes.Add(
                    new(
                        index,
                        added.Count == 1 ? "new" : $"the last of {added.Count:N0} new days from {first.Date:R}",
                        new(added[^1].Date, null, added[^1].Levels),
                        added[^1].Case
                    )
                );
            }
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
            ("impact_bp", Show.Level, change =>
                change.Day is { Was: not null, Now: not null } ? DayImpact.MaxBp([change.Day]) : null
            ),
            ("case", Show.Whole, change => change.Case),
            ("back_tested", changes.Exists(change => change.IsBackTested) ? Show.Text : Show.Hidden, change =>
                change.IsBackTested
            )
        );
    }

    public static async Task<Reading> EarlierAsync(Reading reading, KnownAt since) =>
        await reading.Ledger.ViewAsync(since, reading.View.Cancellation) is var view
        && view.Position <= reading.View.Position
            ? reading with
            {
                View = view,
            }
            : throw new RefusalException(
                $"The earlier position, {view.Position}, comes after the later one, {reading.View.Position}."
            );

    private sealed record Change(IndexRecord Index, string What, DayImpact Day, int? Case)
    {
        public bool IsBackTested => Index.Rulebook.IsBackTested(Day.Date);
    }
}

/// <summary>How each basket differs from what it was at an earlier position, on the last day through <paramref name="On"/> that was published by then.</summary>
public sealed record BasketChangesQuery(KnownAt Since, LocalDate? On) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        var earlier = await ChangesQuery.EarlierAsync(reading, Since);
        List<(string Index, BasketImpact Impact)> baskets = [];
        foreach (var index in await IndexRecord.AllAsync(earlier.View))
        {
            if (
                await History.LastAsync(earlier.View, index.Id, On) is not { } was
                || await History.LastAsync(reading.View, index.Id, was.Date) is not { } now
            )
            {
                continue;
            }

            if (Differences.OfBaskets(was.Date, was.Day.After.Basket, now.Day.After.Basket) is { Turnover: > 0 } impact)
                baskets.Add((index.Id, impact));
        }
        return Report.Of(
            "Baskets that differ",
            baskets,
            ("index", Show.Text, basket => basket.Index),
            ("date", Show.Text, basket => basket.Impact.Date),
            ("added", Show.Text, basket => Words.Some(basket.Impact.Added)),
            ("removed", Show.Text, basket => Words.Some(basket.Impact.Removed)),
            ("weight_moved", Show.Weight, basket => basket.Impact.Turnover)
        );
    }
}
