using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Reports;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using static IndexLedger.Ledger.Queries.Reports;

namespace IndexLedger.Ledger.Queries;

public sealed record IndexListQuery(LocalDate? On = null) : IQuery
{
    private const string NoIndex =
        "There is no index yet. Make one with 'indexledger index create', or try 'indexledger demo'.";

    public async Task<Report> AnswerAsync(Reading reading)
    {
        var indices = await reading.IndicesAsync();
        var reviewsDue = await MethodologyReviews.DueDatesAsync(reading.View, indices);
        List<Row> rows = [];
        foreach (var index in indices)
        {
            var last = await History.LastAsync(reading.View, index.Id, On);
            rows.Add(new Row(index, last?.Day.After, await reading.BaseValueAsync(index)));
        }

        bool isStaff = reading.Actor.IsStaff;
        bool anyCeases = indices.Exists(index => index.Terms.LastDay is not null);
        var report = Report.Of(
            "Indices",
            rows,
            ("id", Show.Text, row => row.Index.Id),
            ("name", Show.Hidden, row => row.Index.Rulebook.Name),
            ("rulebook", Show.Text, row => row.Index.Created.Source),
            ("universe", Show.Text, row => RulebookReports.BuiltOn(row.Index.Rulebook)),
            ("currency", Show.Hidden, row => row.Index.Rulebook.Currency),
            ("base_date", Show.Text, row => row.Index.Created.Date),
            ("base_value", Show.Hidden, row => row.BaseValue),
            ("published_through", Show.Text, row => row.State?.Date),
            ("price_return", Show.Level, row => row.State?.Levels.PriceReturn),
            ("total_return", Show.Level, row => row.State?.Levels.TotalReturn),
            ("net_return", Show.Hidden, row => row.State?.Levels.NetReturn),
            ("ceases_after", ShownIf(anyCeases && isStaff), row =>
                isStaff || row.HasCeased ? row.Index.Terms.LastDay : null
            ),
            ("methodology_review_due", Show.Hidden, row =>
                reviewsDue.TryGetValue(row.Index.Id, out var date) ? date : null
            ),
            ("launch_date", Show.Hidden, row => row.Index.Rulebook.LaunchDate),
            ("back_tested", ShownIf(rows.Exists(row => row.IsBackTested)), row => row.IsBackTested)
        );
        return report with
        {
            Notes =
                rows.Count > 0
                    ? [.. MethodologyReviews.DescribeOverdue(reviewsDue, reading.Today)]
                    : [reading.Licensed.IsLimited ? Licensed.NothingHeld : NoIndex],
        };
    }

    /// <param name="State">Null where nothing is published.</param>
    private sealed record Row(IndexRecord Index, IndexState? State, decimal? BaseValue)
    {
        public bool HasCeased => Index.Terms.LastDay <= State?.Date;
        public bool IsBackTested => State is not null && Index.Rulebook.IsBackTested(State.Date);
    }
}
