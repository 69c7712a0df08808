using IndexLedger.Engine.Actions;
using IndexLedger.Engine.Context;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Reviews;

namespace IndexLedger.Engine.Levels;

/// <summary>
/// What one day does about reviews: it holds them, keeps their pro formas current, and implements them.
/// </summary>
/// <param name="kept">Reviews to take as they were implemented.</param>
internal sealed class DayReviews(
    IndexContext index,
    IndexTerms terms,
    DayJournal journal,
    IReadOnlyList<ImplementedReview> kept
)
{
    private readonly LocalDate date = journal.Date;
    private readonly BasketReviews basketReviews = new(index);

    private IndexState State => journal.State;

    /// <summary>
    /// The first basket is a supplied one, or that of a review implemented on the base date, or else of one held on it.
    /// </summary>
    public void ImplementFirst()
    {
        var first = basketReviews.First()
            ?? terms.ReviewsUnderWay(date, index.Calendar).Find(review => review.Implementation == date)
            ?? new ReviewDates(Scheduled: date, Reference: date, Implementation: date);
        bool sharesAreGiven = Hold(first)?.SharesAreGiven ?? false;
        Implement(first, basket => new FirstLevel(terms.Rulebook).FitToDivisor(basket, sharesAreGiven));
    }

    public void HoldThoseUnderWayAtBase()
    {
        var reviews = basketReviews
            .UnderWay(after: date, date)
            .UnionBy(terms.ReviewsUnderWay(date, index.Calendar), review => review.Scheduled);
        foreach (var review in reviews.Where(review => review.Implementation > date))
            HoldOrMove(review);
    }

    /// <summary>
    /// A kept review has the dates that it had. A closure or a ruling can move any other, even once held.
    /// </summary>
    /// <param name="previous">The trading day before.</param>
    public List<ReviewDates> UnderWay(LocalDate previous)
    {
        var movable = terms
            .ReviewsUnderWay(date, index.Calendar)
            .Where(review => FindKept(review) is null || IsHeldAfresh(review));
        var unmoved = kept.Where(review => !review.Change.Continues)
            .Select(review => review.Change.Review)
            .Where(review => review.Reference <= date && previous < review.Implementation && !IsHeldAfresh(review));
        var announced = State.ProFormas.Select(proForma => proForma.Review).Where(IsHeldAfresh);
        ReviewDates[] all = [.. basketReviews.UnderWay(previous, date), .. movable, .. unmoved, .. announced];
        return [.. all.DistinctBy(review => review.Scheduled)];
    }

    /// <summary>Those to implement at this close, in the order of their reference dates.</summary>
    public List<ReviewDates> Due(List<ReviewDates> underWay)
    {
        var held = State.ProFormas.Select(proForma => proForma.Review);
        var due = underWay.UnionBy(held, review => review.Scheduled).Where(review => review.Implementation <= date);

        // One that begins takes over from any that is still being traded.
        var beginning = due.Where(review => !HasBegun(review)).ToList();
        return [.. (beginning.Count > 0 ? beginning : due).OrderBy(review => review.Reference)];
    }

    /// <summary>Whether it is spread over several days, and has taken its first step.</summary>
    public bool HasBegun(ReviewDates review) => State.FindProForma(review.Scheduled)?.StepsLeft > 0;

    public void AdvanceProFormas()
    {
        foreach (var proForma in State.ProFormas.Where(proForma => !IsHeldAfresh(proForma.Review)))
            journal.Record(Advance(proForma, date));
    }

    /// <summary>Holds a review that has not been held, and gives one that has been its present date.</summary>
    public void HoldOrMove(ReviewDates review)
    {
        if (IsHeldAfresh(review))
        {
            if (review.Implementation > date)
                journal.Record(new BasketProForma(index, State).Of(review, date));
            else
                Hold(basketReviews.HeldOn(review, date));

            return;
        }

        if (State.FindProForma(review.Scheduled) is not { } proForma || terms.IsSuperseded(proForma.Review, by: review))
        {
            Hold(review);
            return;
        }
        bool hasMoved = review.Implementation > date && review.Implementation != proForma.Review.Implementation;
        if (!hasMoved)
            return;
        var dates = proForma.Review with { Implementation = review.Implementation };
        journal.Record(new ProFormaSet(date, proForma with { Review = dates }));
    }

    /// <summary>Replaces the basket. The caller keeps the level.</summary>
    /// <param name="fit">Has the last word on a basket that is not kept.</param>
    public void Implement(ReviewDates review, Func<Basket, Basket>? fit = null)
    {
        var proForma = State.ProFormas.Single(held => held.Review.Scheduled == review.Scheduled);
        if (proForma.StepsLeft > 0)
        {
            Continue(proForma);
            return;
        }

        var dates = proForma.Review with { Implementation = date };
        var reviewer = new Reviewer(index, dates);
        fit ??= basket => basket;
        var change = FindKept(review) is { } traded
            ? new BasketReconstituted(date, dates, traded.Reprice(index, date, State))
            {
                Goal = traded.RepriceGoal(index, date, State),
            }
            : Begin(new ProForma(dates, fit(reviewer.Implement(proForma, date)), proForma.Memory));

        // One that is implemented on its reference date has just given the same notices.
        var notices = dates.Reference < date ? reviewer.ImplementationNotices : [];
        journal.Record(notices.Select(notice => notice with { Date = date, Review = review.Scheduled }));
        journal.Record(change);
    }

    private BasketReconstituted Begin(ProForma goal)
    {
        int steps = State.HasStarted() ? index.RulesFor(goal.Review).Schedule?.SpreadOverDays ?? 1 : 1;
        if (steps == 1)
            return new BasketReconstituted(date, goal.Review, goal.Basket);
        var live = State.Basket.Holdings.Where(holding => holding.Pending != Pending.LeavesOrWrittenOff);
        return StepTowards(goal with { StepsLeft = steps }, SpreadRebalance.Step(live, goal.Basket, steps));
    }

    private void Continue(ProForma goal)
    {
        if (!goal.Basket.Constituents().Any(holding => holding.Price > 0))
        {
            throw new RefusalException(
                $"Every security that the review of {goal.Review.Implementation:R} selected has left by {date:R}. "
                    + "Check the actions and the universe."
            );
        }

        var traded = kept.FirstOrDefault(step =>
            step.Change.Review.Scheduled == goal.Review.Scheduled
            && step.Change.Continues
            && (step.Change.Goal?.StepsLeft ?? 0) == goal.StepsLeft - 1
        );
        var basket = traded?.Reprice(index, date, State)
            ?? SpreadRebalance.Step(State.Basket.Holdings, goal.Basket, goal.StepsLeft);
        journal.Record(StepTowards(goal, basket) with { Continues = true });
    }

    private BasketReconstituted StepTowards(ProForma goal, Basket basket) =>
        new(date, goal.Review, basket)
        {
            Goal = goal.StepsLeft > 1 ? goal with { StepsLeft = goal.StepsLeft - 1 } : null,
        };

    private bool IsHeldAfresh(ReviewDates review) => basketReviews.IsHeldAfresh(review, date) && !HasBegun(review);

    /// <returns>Null for one that is kept.</returns>
    private ReviewResult? Hold(ReviewDates review)
    {
        if (FindKept(review) is { Held.Count: > 0 } implemented)
        {
            journal.Record(implemented.Held.Select(determination => determination with { Date = date }));
            return null;
        }

        // Before its base date an index holds nothing, unless it was taken over.
        bool heldNothing = review.Reference < index.BaseDate && terms.Rulebook.TakeOver?.Basket is null;
        var stateAtReference = heldNothing ? IndexState.Empty : State;
        var result = new Reviewer(index, review).Hold(stateAtReference);
        var notices = result
            .Notices.Distinct()
            .Select(notice => notice with { Date = date, Review = review.Scheduled });
        journal.Record(result.Record with { Date = date });
        journal.Record(notices);
        journal.Record(new ProFormaSet(date, CatchUp(result.ProForma)));
        return result;
    }

    /// <summary>
    /// Brings a pro forma to today where its reference date has passed, as it can have on the base date.
    /// </summary>
    private ProForma CatchUp(ProForma proForma)
    {
        var scratch = IndexState.Empty with { ProFormas = [proForma] };
        foreach (var day in index.Calendar.Days(proForma.Review.Reference.PlusDays(1), date))
            scratch = scratch.Apply(Advance(scratch.ProFormas[0], day));
        return scratch.ProFormas[0];
    }

    private List<Determination> Advance(ProForma proForma, LocalDate day)
    {
        var scheduled = proForma.Review.Scheduled;
        var morning = new Morning(index, proForma.Basket, day, scheduled) { Memory = proForma.Memory }.Run();
        var marks = Marking.After(morning).Marks;
        return [.. morning.Changes, new ProFormaPriced(day, scheduled, marks)];
    }

    private ImplementedReview? FindKept(ReviewDates review) =>
        kept.FirstOrDefault(other =>
            other.Change.Review.Scheduled == review.Scheduled && !terms.IsSuperseded(review, by: other.Change.Review)
        );
}
