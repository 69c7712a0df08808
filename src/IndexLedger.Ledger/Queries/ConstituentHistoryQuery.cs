using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Queries;

/// <summary>The basket behind each close of a period, a day after another.</summary>
/// <param name="To">By default the last day published.</param>
internal sealed record ConstituentHistoryQuery(string Index, LocalDate From, LocalDate? To) : IndexQuery(Index)
{
    /// <summary>The whole answer is built for each of its pages.</summary>
    private const int MostRows = 250_000;

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        Reports.RequireInOrder(From, To);

        var summaries = await reading.SummariesAsync(Index, From, To);
        var securities = await reading.SecuritiesAsync();
        Report? table = null;
        List<object?[]> rows = [];
        foreach (var month in summaries.GroupBy(day => day.Date.ToYearMonth(), day => day.Date))
        {
            foreach (var published in await History.DaysAsync(reading.View, Index, month.First(), month.Last()))
            {
                table = ConstituentsQuery.AtClose(index, published.Day, securities);
                rows.AddRange(table.Rows.Select(object?[] (row) => [published.Date, .. row]));
                if (rows.Count > MostRows)
                {
                    throw new RefusalException(
                        $"That is over {MostRows:N0} rows. Ask for the days before {published.Date:R}, and then for "
                            + "the rest."
                    );
                }
            }
        }

        return table is null
            ? throw new NotFoundException($"At position {reading.View.Position}, {Index} has no close in that period.")
            : new Report(
                $"{Index}: constituents from {summaries[0].Date:R} through {summaries[^1].Date:R}",
                [new Column("date"), .. table.Columns],
                rows
            );
    }
}
