using IndexLedger.Files.Reports;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Queries;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages.Indices;

/// <param name="Dates">The days of implementation of every review that may be shown.</param>
/// <param name="Why">One security's way through it, where that was asked for.</param>
internal sealed record ReviewShown(ReviewRecord Record, IReadOnlyList<LocalDate> Dates, Report Candidates, Report? Why);

internal sealed class ReviewPage : IndexPage<ReviewShown>
{
    public Bars Funnel =>
        new(
            "From universe to basket",
            [
                .. Shown
                    .Record.Held.Funnel.Append(new("basket", Shown.Record.Basket.Constituents().Count()))
                    .Select(stage => new Bar(StepName(stage.Step), stage.Remaining, $"{stage.Remaining:N0}")),
            ]
        );

    public Report LeftOut =>
        Report.Of(
            "Left out",
            Shown
                .Record.Rows()
                .Where(row => row.Holding is null)
                .GroupBy(row => row.Outcome == "dropped" ? "basket" : row.Candidate?.Step ?? "")
                .Reverse(),
            ("step", Show.Text, step => StepName(step.Key)),
            ("left_out", Show.Whole, step => step.Count()),
            ("for_example", Show.Text, step => $"{step.First().Id}: {step.First().Reason}")
        );

    public Report Changed(string change) =>
        Shown.Candidates with
        {
            Title = change,
            Rows = [.. Shown.Candidates.Rows.Where(row => Equals(row[Shown.Candidates.ColumnOf("change")], change))],
        };

    public Report Bound =>
        Report.Of(
            "Weights set by a limit",
            Shown.Record.Rows().Where(row => row.Candidate?.Bound is not null),
            ("id", Show.Text, row => row.Id),
            ("raw_weight", Show.Weight, row => row.Candidate?.Weights?[0]),
            ("weight", Show.Weight, row => row.Candidate?.Weights?[^1]),
            ("limit", Show.Text, row => row.Candidate?.Bound)
        );

    public string WhyLink(object id) => $"{Here(("why", id))}#why";

    protected override async Task<ReviewShown> ReadAsync()
    {
        if (Index.Rulebook.Underlying is { } underlying)
            throw new NotFoundException($"{Id} is derived from {underlying}, and holds no reviews of its own.");
        var reviews = (await ReviewRecord.ListAsync(Reading, Id)).FindAll(review => review.HeldOn <= Day.Date);
        var asked = Http.RequestValues.ParseDate(Asked("review")) ?? reviews[^1].Dates.Implementation;
        var day = LocalDate.Min(
            reviews.FindLast(review => review.Dates.Implementation <= asked).Dates?.Implementation
                ?? reviews[0].Dates.Implementation,
            Day.Date
        );
        var record = await ReviewRecord.GetAsync(Reading, Id, day);
        var why = Asked("why") is { } security ? ExplainSecurityQuery.InReview(record, security) : null;
        return new(
            record,
            reviews.ConvertAll(review => review.Dates.Implementation),
            new ReviewQuery(Id, day, All: true).Table(record),
            why
        );
    }

    private static string StepName(string step) =>
        step == "priced" ? "Listed and priced" : TableView.Label(step.Replace("/", ": "));
}
