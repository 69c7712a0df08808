using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Queries;

/// <summary>A review's working, and the basket that it brought in or, until then, will.</summary>
/// <param name="AsOf">The close at which <paramref name="Basket"/> is priced.</param>
/// <param name="Changes">What befell the pro forma basket since the reference date.</param>
public sealed record ReviewRecord(
    ReviewHeld Held,
    ReviewDates Dates,
    Basket Basket,
    bool IsImplemented,
    LocalDate AsOf,
    IReadOnlyList<ActionApplied> Changes
)
{
    /// <summary>Every review held so far that this reader may see, in date order, with the day on which it was held.</summary>
    public static async Task<List<(ReviewDates Dates, LocalDate HeldOn, bool IsImplemented)>> ListAsync(
        Reading reading,
        string index
    )
    {
        var isAnnounced = await reading.Embargo.OnReviewsAsync(await reading.IndexAsync(index));
        var days = await reading.SummariesAsync(index);
        var implemented = days.SelectMany(day => day.Implemented ?? []).ToLookup(review => review.Scheduled);
        // A review that was moved while under way is set twice: first when it was held, last with its dates as they stand.
        return
        [
            .. days.SelectMany(day => (day.Held ?? []).Select(review => (Review: review, day.Date)))
                .GroupBy(set => set.Review.Scheduled)
                .Select(sets =>
                    (
                        Dates: implemented[sets.Key].LastOrDefault() ?? sets.Last().Review,
                        sets.First().Date,
                        implemented.Contains(sets.Key)
                    )
                )
                .Where(review => isAnnounced(review.Dates))
                .OrderBy(review => review.Dates.Implementation),
        ];
    }

    /// <summary>The review implemented at the close of <paramref name="date"/>, or else the one whose pro forma stands on that day.</summary>
    public static async Task<ReviewRecord> GetAsync(Reading reading, string index, LocalDate date)
    {
        var reviews = await ListAsync(reading, index);
        var (dates, heldOn, _) = reviews.Find(review => review.HeldOn <= date && date <= review.Dates.Implementation);
        if (dates is null)
        {
            var nearest = reviews
                .Select(review => review.Dates.Implementation)
                .OrderBy(day => Math.Abs(Period.DaysBetween(day, date)))
                .Take(4)
                .Order();
            throw new NotFoundException(
                $"{index} has no review implemented or under way on {date:R}. "
                    + (
                        reviews.Count > 0
                            ? $"The nearest are implemented on {string.Join(", ", nearest.Select(day => day.Iso()))}."
                            : $"Run 'indexledger calculate {index}'."
                    )
            );
        }

        var days = await History.DaysAsync(reading.View, index, heldOn, date, withReviews: true);
        var all = days.SelectMany(day => day.Day.Determinations).ToList();
        var change = all.OfType<BasketReconstituted>()
            .LastOrDefault(other => other.Review.Scheduled == dates.Scheduled);
        return new(
            all.OfType<ReviewHeld>().Last(held => held.Review.Scheduled == dates.Scheduled),
            dates,
            change?.Basket
                ?? days[^1].Day.After.ProFormas.Single(proForma => proForma.Review.Scheduled == dates.Scheduled).Basket,
            change is not null,
            days[^1].Date,
            [.. all.OfType<ActionApplied>().Where(action => action.Review == dates.Scheduled)]
        );
    }

    /// <summary>Every candidate, and any security that joined the pro forma through an action. The selected come first, by rank.</summary>
    public List<ReviewRow> Rows()
    {
        var candidates = Held.Candidates.Select(candidate =>
            (Basket.Find(candidate.Id), candidate.Outcome) switch
            {
                ({ } holding, Outcome.Selected) => new ReviewRow(
                    candidate.Id,
                    candidate,
                    holding,
                    "selected",
                    candidate.Reason
                ),
                ({ } holding, _) => Joined(holding, candidate),
                (null, Outcome.Selected) => new(
                    candidate.Id,
                    candidate,
                    null,
                    "dropped",
                    $"selected, then dropped before implementation: {LastChange(candidate.Id)}"
                ),
                _ => new(candidate.Id, candidate, null, Words.Name(candidate.Outcome), candidate.Reason),
            }
        );
        var joiners = Basket
            .Holdings.ExceptBy(Held.Candidates.Select(candidate => candidate.Id), holding => holding.Id)
            .Select(holding => Joined(holding, null));
        return
        [
            .. candidates
                .Concat(joiners)
                .OrderBy(row => row.Holding is null)
                .ThenBy(row => row.Candidate?.Rank ?? int.MaxValue)
                .ThenBy(row => row.Id, StringComparer.Ordinal),
        ];

        ReviewRow Joined(Holding holding, CandidateRecord? candidate) =>
            new(holding.Id, candidate, holding, "joined", LastChange(holding.Id));
    }

    private string LastChange(string id) =>
        Changes.LastOrDefault(change =>
            change.Security == id || change.Holdings?.Any(holding => holding.Id == id) == true
        )
            is { } last
            ? $"{last.Description} ({last.Date:R})"
            : "a corporate action before the base date";
}

/// <param name="Holding">Null where it is not in the basket.</param>
/// <param name="Outcome">selected, not_selected or excluded; or dropped or joined, for a change to the pro forma.</param>
public sealed record ReviewRow(string Id, CandidateRecord? Candidate, Holding? Holding, string Outcome, string Reason)
{
    public string? Change =>
        (Holding is not null, Candidate?.Current == true) switch
        {
            (true, true) => "kept",
            (true, false) => "added",
            (false, true) => "deleted",
            _ => null,
        };
}
