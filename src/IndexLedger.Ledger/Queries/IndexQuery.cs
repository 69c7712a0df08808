using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Queries;

/// <summary>A question about one index. Whatever it gives of days before the launch is marked as back-tested.</summary>
public abstract record IndexQuery(string Index) : IQuery
{
    /// <summary>The day that the answer is about; null where each row has a <c>date</c> of its own.</summary>
    protected virtual LocalDate? Day => null;

    /// <summary>Whether a derived series, which has no basket, can answer.</summary>
    protected virtual bool NeedsBasket => true;

    public async Task<Report> AnswerAsync(Reading reading)
    {
        var index = await reading.IndexAsync(Index);
        if (NeedsBasket && index.Rulebook.Underlying is { } underlying)
        {
            throw new RefusalException(
                $"{Index} is derived from {underlying}, and has no basket of its own. Ask about {underlying}."
            );
        }

        var report = await AnswerAsync(reading, index);

        int column = report.ColumnOf("date");
        bool[] marks =
        [
            .. report.Rows.Select(row => index.Rulebook.IsBackTested(Day ?? (LocalDate?)row[column] ?? Dates.End)),
        ];
        return report with
        {
            Title = report.Title + (Day is not null && marks.Contains(true) ? " (back-tested)" : ""),
            Columns =
            [
                .. report.Columns,
                new("back_tested", Day is null && marks.Contains(true) ? Show.Text : Show.Hidden),
            ],
            Rows = [.. report.Rows.Select((row, at) => (object?[])[.. row, marks[at]])],
        };
    }

    protected abstract Task<Report> AnswerAsync(Reading reading, IndexRecord index);
}
