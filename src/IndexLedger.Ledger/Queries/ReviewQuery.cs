using System.Globalization;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Queries;

/// <param name="All">Every candidate, not the selected alone.</param>
public sealed record ReviewQuery(string Index, LocalDate On, bool All = false) : IndexQuery(Index)
{
    protected override LocalDate? Day => On;

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index) =>
        Table(await ReviewRecord.GetAsync(reading, Index, On));

    public Report Table(ReviewRecord review)
    {
        List<(string Name, Show, Func<ReviewRow, object?>)> columns =
        [
            ("id", Show.Text, row => row.Id),
            ("rank", Show.Whole, row => row.Candidate?.Rank),
            ("score", Show.Number, row => row.Candidate?.Score),
            ("weight", Show.Weight, row => row.Holding?.Target),
            ("shares", Show.Number, row => row.Holding?.Shares),
            ("outcome", All ? Show.Text : Show.Hidden, row => row.Outcome),
            ("change", Show.Text, row => row.Change),
            ("reason", Show.Text, row => row.Reason),
            ("step", Show.Hidden, row => row.Candidate?.Step),
            ("raw_weight", Show.Hidden, row => row.Candidate?.Weights?[0]),
            ("bound_by", Show.Hidden, row => row.Candidate?.Bound),
            ("reference_date", Show.Hidden, _ => review.Dates.Reference),
            ("implementation_date", Show.Hidden, _ => review.Dates.Implementation),
        ];
        foreach (var (at, name) in review.Held.Inputs.Index().Where(input => input.Item is not ("score" or "id")))
        {
            columns.Add(
                (columns.Exists(column => column.Name == name) ? $"input_{name}" : name, Show.Hidden, row =>
                    Cell(row.Candidate?.Values[at])
                )
            );
        }

        string title = review.IsImplemented
            ? $"{Index}: review implemented at the close of {review.Dates.Implementation:R}"
            : $"{Index}: pro forma on {review.AsOf:R}, to be implemented at the close of {review.Dates.Implementation:R}";
        return Report.Of(title, review.Rows().Where(row => All || row.Holding is not null), columns) with
        {
            Notes =
            [
                $"Reference date {review.Dates.Reference:R}. "
                    + string.Join(" → ", review.Held.Funnel.Select(stage => $"{stage.Step} {stage.Remaining}")),
                .. review.Held.Constraints,
            ],
        };
    }

    private static object? Cell(string? value) =>
        string.IsNullOrEmpty(value) ? null
        : double.TryParse(value, NumberStyles.Float, null, out double number) && $"{number:G12}" == value ? number
        : value;
}
