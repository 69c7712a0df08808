using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Alerts;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Intake;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Shadowing;

namespace IndexLedger.Ledger.Insights;

public sealed record ComingReview(string Index, ReviewDates Dates, bool HasProForma);

/// <param name="Indices">Those that hold its security.</param>
public sealed record ComingAction(CorporateAction Action, IReadOnlyList<string> Indices);

/// <summary>
/// Where every index stands on a day, what waits for a person, and what is coming, as far as one reader may know.
/// </summary>
public sealed record Outlook(
    IReadOnlyList<Standing> Indices,
    IReadOnlyList<Hold> Holds,
    IReadOnlyList<CaseRecord> OpenCases,
    IReadOnlyList<string> Overdue,
    IReadOnlyList<ComingReview> Reviews,
    IReadOnlyList<ComingAction> Actions
)
{
    public const int ReviewMonths = 3;
    public const int ActionDays = 14;

    private const int RecentMonths = 13;

    public IReadOnlyList<Alert> Alerts { get; init; } = [];

    public IReadOnlyList<InboxItem> Inbox { get; init; } = [];

    /// <summary>Of the past week, between tied indices and their series.</summary>
    public IReadOnlyList<TiedBreak> Breaks { get; init; } = [];

    /// <param name="on">By default, each index's latest day.</param>
    public static async Task<Outlook> OfAsync(Reading reading, LocalDate? on)
    {
        var indices = await reading.IndicesAsync();
        List<Standing> standings = [];
        foreach (var index in indices)
            standings.Add(await StandingAsync(reading, index, on));
        var live = standings.FindAll(standing =>
            standing.IsLive && reading.Licensed.HasConstituents(standing.Index.Id)
        );
        var cases = await reading.CasesAsync();

        bool isStaff = reading.Actor.IsStaff;
        return new Outlook(
            Indices: standings,
            Holds: isStaff ? await Hold.AllAsync(reading.View) : [],
            OpenCases: cases.FindAll(record => record is { Status: CaseStatus.Open, Closed: null }),
            Overdue: isStaff ? await OverdueAsync(reading, indices) : [],
            Reviews: await ReviewsAsync(reading, live),
            Actions: await ActionsAsync(reading.View, live)
        )
        {
            Alerts = isStaff ? await Alert.AllAsync(reading.View, reading.Ledger.Clock.GetCurrentInstant()) : [],
            Breaks = isStaff
                ? await RecentBreaks.ListAsync(
                    reading,
                    standings.Select(standing => (standing.Index.Id, standing.State.Date))
                )
                : [],
            Inbox = isStaff ? await InboxItem.OpenAsync(reading.View) : [],
        };
    }

    private static async Task<Standing> StandingAsync(Reading reading, IndexRecord index, LocalDate? on)
    {
        var state = await History.StateAsync(reading.View, index.Id, on);
        if (!state.HasStarted())
            return new Standing(index, state, Recent: []);
        var recent = await reading.SummariesAsync(index.Id, state.Date.PlusMonths(-RecentMonths), state.Date);
        return new Standing(index, state, recent) { Calendar = await reading.CalendarAsync(index) };
    }

    private static async Task<List<string>> OverdueAsync(Reading reading, List<IndexRecord> indices)
    {
        var reviewsDue = await MethodologyReviews.DueDatesAsync(reading.View, indices);
        return [.. MethodologyReviews.DescribeOverdue(reviewsDue, reading.Today)];
    }

    private static async Task<List<ComingReview>> ReviewsAsync(Reading reading, List<Standing> live)
    {
        List<ComingReview> coming = [];
        foreach (var (index, state, _) in live)
        {
            var calendar = await reading.CalendarAsync(index);
            var reviews = index.Terms.ReviewsIn(state.Date.PlusDays(1), state.Date.PlusMonths(ReviewMonths), calendar);

            // A ruling may have moved a review, so a reader is told of none before it is announced.
            var isVisible = await reading.Embargo.OnReviewsAsync(index);
            var ofBaskets = state
                .ProFormas.Select(proForma => proForma.Review)
                .Where(review => review.Basket is not null && review.Implementation > state.Date);
            foreach (var review in reviews.UnionBy(ofBaskets, review => review.Scheduled).Where(isVisible))
            {
                coming.Add(
                    new ComingReview(index.Id, review, HasProForma: state.FindProForma(review.Scheduled) is not null)
                );
            }
        }
        return [.. coming.OrderBy(review => review.Dates.Implementation)];
    }

    private static async Task<List<ComingAction>> ActionsAsync(LedgerView view, List<Standing> live)
    {
        if (live.Count == 0)
            return [];
        var latest = live.Max(standing => standing.State.Date);
        List<ComingAction> coming = [];
        foreach (var action in await ActionsQuery.AllAsync(view, latest.PlusDays(1), latest.PlusDays(ActionDays)))
        {
            var holders = live.FindAll(standing => standing.State.Basket.Find(action.Id) is not null);
            if (holders.Count > 0)
                coming.Add(new ComingAction(action, holders.ConvertAll(standing => standing.Index.Id)));
        }
        return coming;
    }
}
