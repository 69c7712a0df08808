using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Insights;

/// <summary>
/// How each basket differs from what it was at an earlier position, on the last day through <paramref name="On"/> that
/// was published by then.
/// </summary>
public sealed record BasketChangesQuery(KnownAt Since, LocalDate? On) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        var earlier = await ChangesQuery.EarlierAsync(reading, Since);
        List<(string Index, BasketImpact Impact)> baskets = [];
        var indices = await earlier.IndicesAsync();
        foreach (var index in indices.Where(index => reading.Licensed.HasConstituents(index.Id)))
        {
            if (await History.LastAsync(earlier.View, index.Id, On) is not { } was)
                continue;
            if (await History.LastAsync(reading.View, index.Id, was.Date) is not { } now)
                continue;
            var impact = Differences.OfBaskets(was.Date, was.Day.After.Basket, now.Day.After.Basket);
            if (impact.Turnover > 0)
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
