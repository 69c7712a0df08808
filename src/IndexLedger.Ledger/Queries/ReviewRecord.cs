using System.Globalization;
using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Queries;

/// <summary>A review's working, and the basket that it brought in or, until then, will.</summary>
/// <param name="AsOf">The close at which <paramref name="Basket"/> is priced.</param>
/// <param name="Changes">Those made to the pro forma basket since the reference date.</param>
public sealed record ReviewRecord(
    ReviewHeld Held,
    ReviewDates Dates,
    Basket Basket,
    bool IsImplemented,
    LocalDate AsOf,
    IReadOnlyList<ActionApplied> Changes
)
{
    private const int NearestListed = 4;

    /// <summary>
    /// True where a licence has left out the candidates that are constituents neither before nor after.
    /// </summary>
    internal bool HasOnlyConstituents { get; init; }

    /// <summary>Every review held so far that this reader may see, in date order.</summary>
    public static async Task<List<(ReviewDates Dates, LocalDate HeldOn, bool IsImplemented)>> ListAsync(
        Reading reading,
        string index
    )
    {
        reading.Licensed.RequireConstituents(index);
        var announced = await reading.Embargo.AnnouncedReviewsAsync(index);
        var days = await reading.SummariesAsync(index);
        var implementations = days.SelectMany(day => day.Implemented ?? []).ToLookup(review => review.Scheduled);
        var proFormasSet = days.SelectMany(day => (day.Held ?? []).Select(review => (Review: review, day.Date)));

        List<(ReviewDates Dates, LocalDate HeldOn, bool IsImplemented)> reviews = [];
        foreach (var sets in proFormasSet.GroupBy(set => set.Review.Scheduled))
        {
            // A review that was moved while under way is set twice: when it was held, and with its dates as they stand.
            var implementation = implementations[sets.Key].LastOrDefault();

            var lastSet = sets.Last();
            bool isWithdrawn =
                implementation is null
                && lastSet.Review.Basket is not null
                && (await History.StateAsync(reading.View, index)).FindProForma(sets.Key) is null;
            if (!isWithdrawn && announced(implementation ?? lastSet.Review) is { } dates)
                reviews.Add((dates, HeldOn: sets.First().Date, IsImplemented: implementation is not null));
        }
        return [.. reviews.OrderBy(review => review.Dates.Implementation)];
    }

    /// <summary>The review implemented at a day's close, or else the one whose pro forma stands on that day.</summary>
    public static async Task<ReviewRecord> GetAsync(Reading reading, string index, LocalDate date)
    {
        var reviews = await ListAsync(reading, index);
        int place = reviews.FindIndex(review => review.HeldOn <= date && date <= review.Dates.Implementation);
        if (place < 0)
            throw NotFound(index, date, reviews.ConvertAll(review => review.Dates.Implementation));
        var (dates, heldOn, _) = reviews[place];
        var scheduled = dates.Scheduled;

        var days = await History.DaysAsync(reading.View, index, heldOn, date, withReviews: true);
        var determinations = days.SelectMany(day => day.Day.Determinations).ToList();
        var held = determinations.OfType<ReviewHeld>().Last(record => record.Review.Scheduled == scheduled);
        var reconstitution = determinations
            .OfType<BasketReconstituted>()
            .LastOrDefault(change => change.Review.Scheduled == scheduled);
        var basket = reconstitution?.Goal?.Basket
            ?? reconstitution?.Basket
            ?? days[^1].Day.After.ProFormas.Single(proForma => proForma.Review.Scheduled == scheduled).Basket;
        var changes = determinations.OfType<ActionApplied>().Where(action => action.Review == scheduled);
        return new ReviewRecord(
            reading.Actor.IsStaff ? held : reading.Licensed.Trim(held, basket) with { Review = dates },
            dates,
            basket,
            IsImplemented: reconstitution is not null,
            AsOf: days[^1].Date,
            [.. changes]
        )
        {
            HasOnlyConstituents = reading.Licensed.IsLimited,
        };
    }

    /// <summary>
    /// Every candidate, and any that joined the pro forma by an action. The selected come first, by rank.
    /// </summary>
    public List<ReviewRow> Rows()
    {
        var candidateIds = Held.Candidates.Select(candidate => candidate.Id);
        var joiners = Basket
            .Holdings.ExceptBy(candidateIds, holding => holding.Id)
            .Select(holding => JoinedRow(holding, candidate: null));
        return
        [
            .. Held
                .Candidates.Select(RowOf)
                .Concat(joiners)
                .OrderBy(row => row.Holding is null)
                .ThenBy(row => row.Candidate?.Rank ?? int.MaxValue)
                .ThenBy(row => row.Id, StringComparer.Ordinal),
        ];
    }

    /// <summary>
    /// A candidate's value as a number, where it was recorded as one. A code such as 0700 stays text.
    /// </summary>
    internal static double? NumberIn(string value)
    {
        bool isNumeric = double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumeric && $"{number:G12}" == value ? number : null;
    }

    internal static bool Concerns(ActionApplied change, string id) =>
        change.Security == id || change.Holdings?.Any(holding => holding.Id == id) == true;

    private static NotFoundException NotFound(string index, LocalDate date, List<LocalDate> implementations)
    {
        var nearest = implementations
            .OrderBy(day => Math.Abs(Period.DaysBetween(day, date)))
            .Take(NearestListed)
            .Order();
        string remedy =
            implementations.Count > 0
                ? $"The nearest are implemented on {string.Join(", ", nearest.Select(day => day.Iso()))}."
                : $"Run 'indexledger calculate {index}'.";
        return new NotFoundException($"{index} has no review implemented or under way on {date:R}. {remedy}");
    }

    private ReviewRow RowOf(CandidateRecord candidate)
    {
        var holding = Basket.Find(candidate.Id);
        bool wasSelected = candidate.Outcome == Outcome.Selected;
        if (holding is { } joined && !wasSelected)
            return JoinedRow(joined, candidate);
        if (holding is null && wasSelected)
        {
            string reason = $"selected, then dropped before implementation: {LastChange(candidate.Id)}";
            return new ReviewRow(candidate.Id, candidate, Holding: null, ReviewRow.Dropped, reason);
        }
        return new ReviewRow(candidate.Id, candidate, holding, Words.Name(candidate.Outcome), candidate.Reason);
    }

    private ReviewRow JoinedRow(Holding holding, CandidateRecord? candidate) =>
        new(holding.Id, candidate, holding, ReviewRow.Joined, LastChange(holding.Id));

    private string LastChange(string id)
    {
        var last = Changes.LastOrDefault(change => Concerns(change, id));
        return last is null ? "a corporate action before the base date" : $"{last.Description} ({last.Date:R})";
    }
}
