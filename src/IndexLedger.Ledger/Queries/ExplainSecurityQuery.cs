using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Queries;

/// <summary>
/// Why a security is in or out on a day, and at that weight: its way through the last review, and the changes since.
/// </summary>
public sealed record ExplainSecurityQuery(string Index, LocalDate On, string Security) : IndexQuery(Index)
{
    private const double SameWeight = 1e-12;

    /// <summary>That it was no candidate, and that it is out.</summary>
    private const int LinesWithNoTrace = 2;

    protected override LocalDate? Day => On;

    /// <summary>The way through one review alone, which may still be a pro forma.</summary>
    public static Report InReview(ReviewRecord review, string security) =>
        Table($"{security} is {InOrOut(review.Basket, security)}.", Steps(review, security));

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        string id = await SecurityNames.FindAsync(Security, On, reading.View);
        var report = await (this with { Security = id }).ExplainAsync(reading, index);
        // Outside a licence, not even the id behind a ticker is told.
        if (reading.Licensed.IsLimited && report.Rows.Count == LinesWithNoTrace)
            return await ExplainAsync(reading, index);

        string identifiers = IdentifierReports.Describe((await reading.SecuritiesAsync())[id], On);
        return identifiers.Length == 0
            ? report
            : report with
            {
                Notes = [.. report.Notes, $"{id} has the {identifiers}."],
            };
    }

    private async Task<Report> ExplainAsync(Reading reading, IndexRecord index)
    {
        var day = (await reading.DayAsync(index, On)).Day;
        var reviews = await ReviewRecord.ListAsync(reading, Index);
        var implemented = reviews
            .Last(review => review.IsImplemented && review.Dates.Implementation <= day.Date)
            .Dates.Implementation;
        var lastReview = await ReviewRecord.GetAsync(reading, Index, implemented);
        List<Line> lines =
        [
            .. Steps(lastReview, Security),
            .. await ChangesAsync(reading, implemented.PlusDays(1), day.Date),
        ];

        var basket = day.After.Basket;
        bool leftNoTrace = basket.Find(Security) is null && lines.Count == 1;
        if (leftNoTrace && !reading.Licensed.IsLimited && !await IsKnownAsync(reading))
            throw new NotFoundException($"The ledger knows no security '{Security}'.");
        lines.Add(Conclusion(basket, day.Date));
        return Table($"{Index}: why {Security} is {InOrOut(basket, Security)} after the close of {day.Date:R}", lines);
    }

    private static string InOrOut(Basket basket, string security) => basket.Find(security) is null ? "out" : "in";

    private static string WeightOf(Holding holding, Basket basket) =>
        ReportWriter.Readable(holding.Value() / basket.Value(), Show.Weight);

    private static Report Table(string title, IEnumerable<Line> lines) =>
        Report.Of(
            title,
            lines,
            ("date", Show.Text, line => line.Date),
            ("step", Show.Text, line => line.Step),
            ("value", Show.Text, line => line.Value),
            ("detail", Show.Text, line => line.Detail)
        );

    private static List<Line> Steps(ReviewRecord review, string security)
    {
        var implementation = review.Dates.Implementation;
        var row = review.Rows().Find(other => other.Id == security);
        List<Line> lines = [];
        if (row?.Candidate is { } candidate)
        {
            lines.AddRange(StepsOfCandidate(candidate, review.Held, review.Dates.Reference));
        }
        else
        {
            string reason = review.HasOnlyConstituents
                ? $"not a constituent before or after the review of {implementation:R}; your licence covers no other"
                : $"not a member on the reference date of the review of {implementation:R}";
            lines.Add(new Line(review.Dates.Reference, "universe", Value: null, reason));
        }

        if (row?.Outcome is ReviewRow.Dropped or ReviewRow.Joined)
            lines.Add(new Line(implementation, "pro forma", row.Outcome, row.Reason));
        if (row?.Holding is { } holding && review.IsImplemented)
        {
            lines.Add(
                new Line(
                    implementation,
                    "implemented",
                    WeightOf(holding, review.Basket),
                    "its weight at that close's prices"
                )
            );
        }
        return lines;
    }

    private static IEnumerable<Line> StepsOfCandidate(CandidateRecord candidate, ReviewHeld held, LocalDate date)
    {
        foreach (var (name, value) in held.Inputs.Zip(candidate.Values))
        {
            if (value.Length == 0)
                continue;
            string shown = ReviewRecord.NumberIn(value) is { } number ? Words.Number(number) : value;
            yield return new Line(date, name, shown, "input");
        }
        yield return new Line(date, candidate.Step, Words.Name(candidate.Outcome), candidate.Reason);

        double[] weights = candidate.Weights ?? [];
        for (int step = 0; step < weights.Length; step++)
        {
            string detail =
                step == 0 ? "raw weight" : DescribeChange(weights[step - 1], weights[step], candidate.Bound);
            yield return new Line(
                date,
                held.WeightSteps[step],
                ReportWriter.Readable(weights[step], Show.Weight),
                detail
            );
        }
    }

    private static string DescribeChange(double before, double after, string? bound)
    {
        if (Math.Abs(after - before) < SameWeight)
            return "unchanged";
        if (bound is not null)
            return $"set by {bound}";
        return after > before ? "takes its share of what others gave up" : "gives way to others' limits";
    }

    private async Task<IEnumerable<Line>> ChangesAsync(Reading reading, LocalDate from, LocalDate through)
    {
        var days = await History.DaysAsync(reading.View, Index, from, through);
        return days.SelectMany(published => published.Day.Determinations)
            .OfType<ActionApplied>()
            .Where(action => action.Review is null && ReviewRecord.Concerns(action, Security))
            .Select(action => new Line(action.Date, action.Kind, Value: null, action.Description));
    }

    private Line Conclusion(Basket basket, LocalDate date)
    {
        if (basket.Find(Security) is not { } holding)
            return new Line(date, "out", Value: null, "not a constituent after the close");
        string position =
            $"{Words.Number(holding.Shares)} index shares at {Words.Number(holding.Price)} {holding.Currency}";
        return new Line(date, "in", WeightOf(holding, basket), $"after the close: {position}");
    }

    private async Task<bool> IsKnownAsync(Reading reading)
    {
        var closes = StreamRange.Months(Streams.FactsOf(FactKind.Prices), On, On);
        var market = await Markets.LoadAsync(reading.View, [.. Markets.StreamsOf(FactKind.Securities), closes]);
        return market.Securities.Any(security => security.Id == Security);
    }

    private sealed record Line(LocalDate Date, string Step, string? Value, string Detail);
}
