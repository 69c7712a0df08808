using IndexLedger.Engine.Steps;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Queries;

/// <param name="All">Every candidate, not the selected alone.</param>
public sealed record ReviewQuery(string Index, LocalDate On, bool All = false) : IndexQuery(Index)
{
    internal const string OnlyConstituents =
        "Your licence covers the constituents before and after a review, and no other candidate.";

    protected override LocalDate? Day => On;

    public Report Table(ReviewRecord review)
    {
        List<(string Name, Show, Func<ReviewRow, object?>)> columns =
        [
            ("id", Show.Text, row => row.Id),
            ("rank", Show.Whole, row => row.Candidate?.Rank),
            ("score", Show.Number, row => row.Candidate?.Score),
            ("weight", Show.Weight, row => row.Holding?.Target),
            ("shares", Show.Number, row => row.Holding?.Shares),
            ("outcome", Reports.ShownIf(All), row => row.Outcome),
            ("change", Show.Text, row => row.Change),
            ("reason", Show.Text, row => row.Reason),
            ("step", Show.Hidden, row => row.Candidate?.Step),
            ("raw_weight", Show.Hidden, row => row.Candidate?.Weights?[0]),
            ("bound_by", Show.Hidden, row => row.Candidate?.Bound),
            ("reference_date", Show.Hidden, _ => review.Dates.Reference),
            ("implementation_date", Show.Hidden, _ => review.Dates.Implementation),
        ];
        foreach (var (place, input) in review.Held.Inputs.Index())
        {
            if (input is "score" or "id")
                continue;
            string name = columns.Exists(column => column.Name == input) ? $"input_{input}" : input;
            columns.Add((name, Show.Hidden, row => Cell(row.Candidate?.Values[place])));
        }

        var rows = review.Rows().Where(row => All || row.Holding is not null);
        string funnel = string.Join(" → ", review.Held.Funnel.Select(stage => $"{stage.Step} {stage.Remaining}"));
        return Report.Of(Title(review), rows, columns) with
        {
            Notes =
            [
                $"Reference date {review.Dates.Reference:R}. {funnel}",
                .. review.Held.Constraints,
                .. EndedMembers(review),
                .. All && review.HasOnlyConstituents ? [OnlyConstituents] : Array.Empty<string>(),
            ],
        };
    }

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index) =>
        Table(await ReviewRecord.GetAsync(reading, Index, On));

    /// <summary>A member that has ended is a mistake in the facts, and so is named among the selected too.</summary>
    private static IEnumerable<string> EndedMembers(ReviewRecord review)
    {
        var ended = review.Held.Candidates.Where(candidate =>
            candidate.Reason.Contains(Worksheet.WentEx, StringComparison.Ordinal)
        );
        return ended.Select(candidate => $"{candidate.Id} is a member, but {candidate.Reason}.");
    }

    private static object? Cell(string? value)
    {
        if (string.IsNullOrEmpty(value))
            return null;
        return ReviewRecord.NumberIn(value) is { } number ? number : value;
    }

    private string Title(ReviewRecord review)
    {
        string when = $"implemented at the close of {review.Dates.Implementation:R}";
        return review.IsImplemented
            ? $"{Index}: review {when}"
            : $"{Index}: pro forma on {review.AsOf:R}, to be {when}";
    }
}
