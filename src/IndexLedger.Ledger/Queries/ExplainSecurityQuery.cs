using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Queries;

/// <summary>Why a security is in or out on a day, and at that weight: its way through the last review, and what has befallen it since.</summary>
public sealed record ExplainSecurityQuery(string Index, LocalDate On, string Security) : IndexQuery(Index)
{
    protected override LocalDate? Day => On;

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var day = (await reading.DayAsync(index, On)).Day;
        var implemented = (await ReviewRecord.ListAsync(reading, Index))
            .Last(review => review.IsImplemented && review.Dates.Implementation <= day.Date)
            .Dates.Implementation;
        var review = await ReviewRecord.GetAsync(reading, Index, implemented);
        var since = (await History.DaysAsync(reading.View, Index, implemented.PlusDays(1), day.Date))
            .SelectMany(later => later.Day.Determinations)
            .OfType<ActionApplied>()
            .Where(action =>
                action.Review is null
                && (action.Security == Security || action.Holdings?.Any(holding => holding.Id == Security) == true)
            )
            .ToList();

        List<Line> lines =
        [
            .. Steps(review, Security),
            .. since.Select(action => new Line(action.Date, action.Kind, null, action.Description)),
        ];
        var basket = day.After.Basket;
        var held = basket.Find(Security);
        if (held is null && lines.Count == 1 && !await IsKnownAsync(reading))
            throw new NotFoundException($"The ledger knows no security '{Security}'.");
        lines.Add(
            held is { } holding
                ? new(
                    day.Date,
                    "in",
                    ReportWriter.Readable(holding.Value() / basket.Value(), Show.Weight),
                    $"after the close: {Words.Number(holding.Shares)} index shares at {Words.Number(holding.Price)} {holding.Currency}"
                )
                : new(day.Date, "out", null, "not a constituent after the close")
        );

        return Table(
            $"{Index}: why {Security} is {(held is null ? "out" : "in")} after the close of {day.Date:R}",
            lines
        );
    }

    /// <summary>The way through one review alone, which may still be a pro forma.</summary>
    public static Report InReview(ReviewRecord review, string security) =>
        Table($"{security} is {(review.Basket.Find(security) is null ? "out" : "in")}.", Steps(review, security));

    private static Report Table(string title, IEnumerable<Line> lines) =>
        Report.Of(
            title,
            lines,
            ("date", Show.Text, line => line.Date),
            ("step", Show.Text, line => line.Step),
            ("value", Show.Text, line => line.Value),
            ("detail", Show.Text, line => line.Detail)
        );

    private static IEnumerable<Line> Steps(ReviewRecord review, string security)
    {
        var date = review.Dates.Reference;
        var row = review.Rows().Find(other => other.Id == security);
        if (row?.Candidate is not { } candidate)
        {
            yield return new(
                date,
                "universe",
                null,
                $"not a member on the reference date of the review of {review.Dates.Implementation:R}"
            );
        }
        else
        {
            foreach (
                var (name, value) in review.Held.Inputs.Zip(candidate.Values).Where(input => input.Second.Length > 0)
            )
            {
                yield return new(
                    date,
                    name,
                    double.TryParse(value, out double number) && $"{number:G12}" == value
                        ? Words.Number(number)
                        : value,
                    "input"
                );
            }

            yield return new(date, candidate.Step, Words.Name(candidate.Outcome), candidate.Reason);
            double[] weights = candidate.Weights ?? [];
            foreach (var (at, weight) in weights.Index())
            {
                string detail =
                    at == 0 ? "raw weight"
                    : Math.Abs(weight - weights[at - 1]) < 1e-12 ? "unchanged"
                    : candidate.Bound is { } bound ? $"set by {bound}"
                    : weight > weights[at - 1] ? "takes its share of what others gave up"
                    : "gives way to others' limits";
                yield return new(date, review.Held.WeightSteps[at], ReportWriter.Readable(weight, Show.Weight), detail);
            }
        }
        if (row?.Outcome is "dropped" or "joined")
            yield return new(review.Dates.Implementation, "pro forma", row.Outcome, row.Reason);
        if (row?.Holding is { } holding && review.IsImplemented)
        {
            yield return new(
                review.Dates.Implementation,
                "implemented",
                ReportWriter.Readable(holding.Value() / review.Basket.Value(), Show.Weight),
                "its weight at that close's prices"
            );
        }
    }

    private async Task<bool> IsKnownAsync(Reading reading) =>
        (
            await Markets.LoadAsync(
                reading.View,
                [
                    .. Markets.StreamsOf(FactKind.Securities),
                    StreamRange.Months(Streams.FactsOf(FactKind.Prices), On, On),
                ]
            )
        ).Securities.Any(security => security.Id == Security);

    private sealed record Line(LocalDate Date, string Step, string? Value, string Detail);
}
