using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Oversight;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Insights;

/// <summary>One index on the last day that it published.</summary>
/// <param name="Recent">A little over a year of days. Empty where nothing is published.</param>
public sealed record Standing(IndexRecord Index, IndexState State, IReadOnlyList<DaySummary> Recent)
{
    /// <summary>In price return, since the last close on or before <paramref name="date"/>.</summary>
    public decimal? ChangeSince(LocalDate date) =>
        Recent.LastOrDefault(day => day.Date <= date)?.Levels.PriceReturn is > 0 and { } then
            ? (State.Levels.PriceReturn / then) - 1
            : null;

    public IEnumerable<NoticeGiven> Breaches =>
        Recent is [.., var last] ? last.Notices?.Where(notice => notice.Kind == NoticeKind.LimitBreached) ?? [] : [];
}

public sealed record ComingReview(string Index, ReviewDates Dates, bool HasProForma);

/// <param name="Indices">Those that hold its security.</param>
public sealed record ComingAction(CorporateAction Action, IReadOnlyList<string> Indices);

/// <summary>Where every index stands on a day, what waits for a person, and what is coming, as far as one reader may know.</summary>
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

    /// <param name="on">By default, each index's latest day.</param>
    public static async Task<Outlook> OfAsync(Reading reading, LocalDate? on)
    {
        var (view, isStaff) = (reading.View, reading.Actor.IsStaff);
        var indices = await IndexRecord.AllAsync(view);
        List<Standing> standings = [];
        foreach (var index in indices)
        {
            var state = await History.StateAsync(view, index.Id, on);
            standings.Add(
                new(
                    index,
                    state,
                    state.HasStarted()
                        ? await reading.SummariesAsync(index.Id, state.Date.PlusMonths(-13), state.Date)
                        : []
                )
            );
        }
        var live = standings.FindAll(standing =>
            standing.State.HasStarted()
            && !standing.Index.Rulebook.IsDerived
            && !(standing.Index.Terms.LastDay <= standing.State.Date)
        );
        return new(
            standings,
            isStaff ? await Hold.AllAsync(view) : [],
            (await reading.CasesAsync()).FindAll(record => record is { Status: CaseStatus.Open, Closed: null }),
            isStaff
                ? [.. OversightQuery.Overdue(await OversightQuery.ReviewsDueAsync(view, indices), reading.Today)]
                : [],
            await ReviewsAsync(reading, live),
            await ActionsAsync(view, live)
        );
    }

    private static async Task<List<ComingReview>> ReviewsAsync(Reading reading, List<Standing> live)
    {
        var calendars = await Markets.LoadCachedAsync(reading.View, Markets.CalendarStreams);
        List<ComingReview> reviews = [];
        foreach (var (index, state, _) in live)
        {
            // A ruling may have moved a review, so a reader is told of none before it is announced.
            var isAnnounced = await reading.Embargo.OnReviewsAsync(index);
            reviews.AddRange(
                index
                    .Terms.ReviewsIn(
                        state.Date.PlusDays(1),
                        state.Date.PlusMonths(ReviewMonths),
                        calendars.Calendar(index.Rulebook.Calendar)
                    )
                    .Where(isAnnounced)
                    .Select(review => new ComingReview(
                        index.Id,
                        review,
                        state.FindProForma(review.Scheduled) is not null
                    ))
            );
        }
        return [.. reviews.OrderBy(review => review.Dates.Implementation)];
    }

    private static async Task<List<ComingAction>> ActionsAsync(LedgerView view, List<Standing> live)
    {
        if (live.Count == 0)
            return [];
        var from = live.Max(standing => standing.State.Date);
        var through = from.PlusDays(ActionDays);
        var market = await Markets.LoadAsync(
            view,
            StreamRange.Months(Streams.FactsOf(FactKind.Actions), from, through),
            StreamRange.Months(Streams.Dividends, from, through)
        );
        return
        [
            .. market
                .Actions(from, through)
                .Select(action => new ComingAction(
                    action,
                    [
                        .. live.Where(standing => standing.State.Basket.Find(action.Id) is not null)
                            .Select(standing => standing.Index.Id),
                    ]
                ))
                .Where(coming => coming.Indices.Count > 0),
        ];
    }
}
