using IndexLedger.Drawing;
using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Queries;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages.Indices;

internal sealed class ReviewPage : IndexPage<ReviewPage.Details>
{
    /// <summary>The funnel's last stage, which comes after the rulebook's steps.</summary>
    private const string BasketStage = "basket";

    public ReviewRecord Review => Data.Review;

    public bool IsBackTested => Index.Rulebook.IsBackTested(Review.Dates.Implementation);

    public int ConstituentCount => Review.Basket.Constituents().Count();

    /// <summary>The one whose way through the review is explained.</summary>
    public string? ChosenSecurity => QueryValue("why");

    public Downloads Downloads => DownloadsOf("review", ("on", Review.AsOf), ("all", true));

    public Bars Funnel
    {
        get
        {
            var stages = Review.Held.Funnel.Append(new FunnelStage(BasketStage, ConstituentCount));
            var bars = stages.Select(stage => new Bar(NameStep(stage.Step), stage.Remaining, $"{stage.Remaining:N0}"));
            return new Bars("From universe to basket", [.. bars]);
        }
    }

    public TableView LeftOutTable
    {
        get
        {
            var leftOut = Review.Rows().Where(row => row.Holding is null);
            var report = Report.Of(
                "Left out",
                leftOut.GroupBy(FindStepThatLeftOut).Reverse(),
                ("step", Show.Text, step => NameStep(step.Key)),
                ("left_out", Show.Whole, step => step.Count()),
                ("for_example", Show.Text, step => $"{step.First().Id}: {step.First().Reason}")
            );
            return new TableView(this, report, "Nobody is left out.");
        }
    }

    public TableView LimitedWeightsTable
    {
        get
        {
            var report = Report.Of(
                "Weights set by a limit",
                Review.Rows().Where(row => row.Candidate?.Bound is not null),
                ("id", Show.Text, row => row.Id),
                ("raw_weight", Show.Weight, row => row.Candidate?.Weights?[0]),
                ("weight", Show.Weight, row => row.Candidate?.Weights?[^1]),
                ("limit", Show.Text, row => row.Candidate?.Bound)
            );
            string whenEmpty =
                Review.Held.Constraints.Length > 0
                    ? "No single weight was set by a limit."
                    : "None: the weights are the raw weights.";
            return new TableView(this, report, whenEmpty) { Link = LinkToExplanation };
        }
    }

    public TableView? ExplanationTable =>
        Data.Explanation is null
            ? null
            : new TableView(this, Data.Explanation) { Columns = ["step", "value", "detail"] };

    public TableView AdditionsTable => TabulateChanges("added");

    public TableView DeletionsTable => TabulateChanges("deleted");

    public TableView CandidatesTable =>
        new(this, Data.Candidates)
        {
            IsMain = true,
            Columns = ["id", "rank", "score", "weight", "outcome", "change", "reason"],
            OnPhones = ["id", "weight", "outcome", "change"],
            Link = LinkToExplanation,
        };

    private ColumnLink LinkToExplanation => new("id", id => $"{LinkToSelf(("why", id))}#why");

    protected override async Task<Details> ReadAsync()
    {
        if (Index.Rulebook.Underlying is { } underlying)
            throw new NotFoundException($"{Id} is derived from {underlying}, and holds no reviews of its own.");

        var reviews = await ReviewRecord.ListAsync(Reading, Id);
        var held = reviews.Where(review => review.HeldOn <= Day.Date);
        var implementationDates = held.Select(review => review.Dates.Implementation).ToList();

        // A review that is still to be implemented is shown as it stands on the page's day.
        var day = LocalDate.Min(ChooseReview(implementationDates), Day.Date);
        var record = await ReviewRecord.GetAsync(Reading, Id, day);
        var explanation = ChosenSecurity is null ? null : ExplainSecurityQuery.InReview(record, ChosenSecurity);
        var candidates = new ReviewQuery(Id, day, All: true).Table(record);
        return new Details(record, implementationDates, candidates, explanation);
    }

    /// <summary>The last one through the date asked for, or else the first. By default the latest.</summary>
    private LocalDate ChooseReview(List<LocalDate> implementationDates)
    {
        var askedFor = RequestValues.ParseDate(QueryValue("review")) ?? implementationDates[^1];
        return implementationDates.LastOrDefault(date => date <= askedFor, defaultValue: implementationDates[0]);
    }

    private TableView TabulateChanges(string change)
    {
        var candidates = Data.Candidates;
        int changeColumn = candidates.ColumnOf("change");
        var rows = candidates.Rows.Where(row => Equals(row[changeColumn], change));
        var changed = candidates with { Title = change, Rows = [.. rows] };
        return new TableView(this, changed, "None.")
        {
            Columns = ["id", "rank", "weight", "reason"],
            Link = LinkToExplanation,
        };
    }

    private static string FindStepThatLeftOut(ReviewRow row)
    {
        if (row.Outcome == "dropped")
            return BasketStage;
        return row.Candidate?.Step ?? "";
    }

    private static string NameStep(string step) =>
        step == "priced" ? "Listed and priced" : Display.Label(step.Replace("/", ": "));

    /// <param name="ImplementationDates">Of every review that may be shown.</param>
    /// <param name="Explanation">One security's way through the review, where that was asked for.</param>
    public sealed record Details(
        ReviewRecord Review,
        IReadOnlyList<LocalDate> ImplementationDates,
        Report Candidates,
        Report? Explanation
    );
}
