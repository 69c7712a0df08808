using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Reports;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Queries;

public sealed record IndexListQuery(LocalDate? On = null) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        List<(IndexRecord Index, IndexState? State)> rows = [];
        foreach (var index in await IndexRecord.AllAsync(reading.View))
            rows.Add((index, (await History.LastAsync(reading.View, index.Id, On))?.Day.After));
        var due = await MethodologyReviews.DueDatesAsync(reading.View, rows.Select(row => row.Index));
        var report = Report.Of(
            "Indices",
            rows,
            ("id", Show.Text, row => row.Index.Id),
            ("name", Show.Hidden, row => row.Index.Rulebook.Name),
            ("rulebook", Show.Text, row => row.Index.Created.Source),
            ("universe", Show.Text, row => RulebookReports.BuiltOn(row.Index.Rulebook)),
            ("currency", Show.Hidden, row => row.Index.Rulebook.Currency),
            ("base_date", Show.Text, row => row.Index.Created.Date),
            ("base_value", Show.Hidden, row => row.Index.Rulebook.BaseValue),
            ("published_through", Show.Text, row => row.State?.Date),
            ("price_return", Show.Level, row => row.State?.Levels.PriceReturn),
            ("total_return", Show.Level, row => row.State?.Levels.TotalReturn),
            ("net_return", Show.Hidden, row => row.State?.Levels.NetReturn),
            (
                "ceases_after",
                rows.Exists(row => row.Index.Terms.LastDay is not null) && reading.Actor.IsStaff
                    ? Show.Text
                    : Show.Hidden,
                row =>
                    reading.Actor.IsStaff || row.Index.Terms.LastDay <= row.State?.Date ? row.Index.Terms.LastDay : null
            ),
            ("methodology_review_due", Show.Hidden, row => due.TryGetValue(row.Index.Id, out var date) ? date : null),
            ("launch_date", Show.Hidden, row => row.Index.Rulebook.LaunchDate),
            ("back_tested", rows.Any(IsBackTested) ? Show.Text : Show.Hidden, row => IsBackTested(row))
        );
        return report with
        {
            Notes =
                rows.Count > 0
                    ? [.. MethodologyReviews.DescribeOverdue(due, reading.Today)]
                    : ["There is no index yet. Make one with 'indexledger index create', or try 'indexledger demo'."],
        };
    }

    private static bool IsBackTested((IndexRecord Index, IndexState? State) row) =>
        row.State is { } state && row.Index.Rulebook.IsBackTested(state.Date);
}
