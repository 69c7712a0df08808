using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Reviews;

/// <summary>When an index's reviews fall: by its schedules, and by the committee's rulings.</summary>
internal sealed class ReviewCalendar(RulebookHistory rulebooks, IReadOnlyList<Ruling> rulings)
{
    /// <summary>Those that can be under way on <paramref name="date"/>, and some others, by implementation.</summary>
    public IEnumerable<ReviewDates> Near(LocalDate date, TradingCalendar calendar) =>
        Ruled(calendar)
            .Concat(Scheduled(date, calendar))
            .DistinctBy(review => review.Scheduled)
            .OrderBy(review => review.Implementation);

    /// <summary>A review that is to be held again has its earlier reference date until the new one comes.</summary>
    public ReviewDates AsHeldBy(ReviewDates review, LocalDate date)
    {
        if (review.Reference <= date)
            return review;

        var earlier = EarlierReferencesOf(review).Where(reference => reference <= date);
        return review with { Reference = earlier.LastOrDefault(defaultValue: review.Reference) };
    }

    /// <summary>Those on which it was held before the committee had it held again.</summary>
    public IEnumerable<LocalDate> EarlierReferencesOf(ReviewDates review) =>
        rulings
            .OfType<ReviewMove>()
            .Where(move => move.HoldsAgain && move.Was.Scheduled == review.Scheduled)
            .Select(move => move.Was.Reference);

    /// <summary>As <see cref="Near"/>, for a period, as far as the calendar is known.</summary>
    public IEnumerable<ReviewDates> Around(LocalDate from, LocalDate through, TradingCalendar calendar)
    {
        List<ReviewDates> reviews = [];
        try
        {
            for (var date = from; date < through; date = date.With(DateAdjusters.StartOfMonth).PlusMonths(1))
                reviews.AddRange(Near(date, calendar));
            reviews.AddRange(Near(through, calendar));
        }
        catch (RefusalException)
        {
            // The calendar ends here. The day that needs more of it stops, and says so.
        }
        return reviews.Distinct().OrderBy(review => review.Implementation);
    }

    private static ReviewDates? DatesSetBy(Ruling ruling) =>
        ruling switch
        {
            ReviewMove move => move.Now,
            SpecialRebalance special => new ReviewDates(
                Scheduled: special.Implementation,
                Reference: special.Date,
                special.Implementation
            ),
            _ => null,
        };

    /// <summary>The latest ruling about a review comes first, and so decides its dates.</summary>
    private IEnumerable<ReviewDates> Ruled(TradingCalendar calendar)
    {
        foreach (var review in rulings.Reverse().Select(DatesSetBy).OfType<ReviewDates>())
        {
            yield return review with
            {
                Reference = calendar.OnOrAfter(review.Reference),
                Implementation = calendar.OnOrAfter(review.Implementation),
            };
        }
    }

    private IEnumerable<ReviewDates> Scheduled(LocalDate date, TradingCalendar calendar)
    {
        var versions = rulebooks.All.SelectMany(adopted => adopted.Rulebook.Versions);
        foreach (var schedule in versions.Select(rules => rules.Schedule).OfType<Schedule>())
        {
            foreach (var review in schedule.Near(date, calendar))
            {
                bool isInForce = rulebooks.RulesFor(review).Schedule == schedule;
                if (isInForce)
                    yield return review;
            }
        }
    }
}
