using IndexLedger.Engine.Actions;
using IndexLedger.Engine.Derived;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Engine.Levels;

/// <summary>
/// One day of one index: before the open, at the close, after the close. The state changes only by applying the determinations
/// that are recorded, so a run resumed from the ledger equals one that never stopped.
/// </summary>
/// <param name="kept">Reviews to take as they were.</param>
internal sealed class DayCalculation(
    IndexContext index,
    IndexState state,
    LocalDate date,
    IReadOnlyList<ImplementedReview> kept
)
{
    private readonly List<Determination> determinations = [];

    public IndexDay Run(ErrorAbsorbed? absorbed)
    {
        var before = state;
        if (state.HasStarted() && date.ToYearMonth() != state.Date.ToYearMonth())
            Emit(new StateCarriedForward(date, state));
        if (absorbed is not null)
            Emit(absorbed with { Date = date });

        if (index.Terms.RulebookOn(date).Derivation is { } derivation)
            SeriesCalculation.Run(index, derivation, index.Parents[0], state, date).ForEach(Emit);
        else if (!state.HasStarted())
            Start();
        else if (index.Calendar.IsOpen(date))
            Trade(absorbed?.Points ?? new(0, 0));
        else
            Emit(new LevelPublished(date, state.Levels, state.Divisor, state.Reinvestment, null, null));
        return new(date, before, determinations, state);
    }

    /// <summary>A morning's changes, each followed by the divisor change that keeps the level.</summary>
    public static List<Determination> Open(Morning morning, IndexState state)
    {
        List<Determination> changes = [.. morning.Notices, .. morning.Changes];
        if (morning.Changes.Count == 0)
            return changes;
        decimal before = state.Basket.Value() + morning.Changes.Sum(change => change.Gain),
            value = before,
            divisor = state.Divisor;
        if (before <= 0 || morning.Basket.Value() <= 0)
        {
            throw new RefusalException(
                $"Nothing of value is left in the index at the open of {morning.Date:R}. Check that day's actions and the universe, or cease the index."
            );
        }

        // Inflows first, so that the value never passes through zero.
        foreach (var change in morning.Changes.Where(change => change.Flow != 0).OrderBy(change => change.Flow < 0))
        {
            value += change.Flow;
            changes.Add(
                new DivisorChanged(
                    morning.Date,
                    divisor,
                    divisor = Precision.Divisor(state.Divisor * (value / before)),
                    change.Description,
                    change.Security
                )
            );
        }
        return changes;
    }

    private void Start()
    {
        if (index.Calendar.WhyClosed(date) is { } reason)
        {
            throw new RefusalException(
                $"The base date {date:R} is not a trading day of {index.Calendar.Name} ({reason})."
            );
        }

        var underWay = index.Terms.ReviewsUnderWay(date, index.Calendar);
        var first = underWay.Find(review => review.Implementation == date) ?? new ReviewDates(date, date, date);
        Hold(first);
        var basket = Reconstitute(first);
        var marks = Marking.At(index, basket, date);
        Marking.RequireACloseFor(index, basket, marks, date);

        decimal level = Precision.Plain(index.Terms.Rulebook.BaseValue);
        Emit(new DivisorChanged(date, 0, Precision.Divisor(basket.Value() / level), $"base value {level}"));
        Emit(new LevelPublished(date, new(level, level, level), state.Divisor, state.Reinvestment, marks, null));
        foreach (var review in underWay.Where(review => review.Implementation > date))
            Hold(review);
        TestLimits();
    }

    private void Trade(GrossAndNet latePoints)
    {
        var morning = new Morning(index, state.Basket, date).Run();
        // A review that is kept has the dates that it had. A closure or a ruling can move any other, even once it is held.
        List<ReviewDates> underWay =
        [
            .. index.Terms.ReviewsUnderWay(date, index.Calendar).Where(review => Kept(review) is null),
            .. kept.Select(review => review.Change.Review)
                .Where(review => review.Reference <= date && morning.Previous < review.Implementation),
        ];
        var due = underWay
            .UnionBy(state.ProFormas.Select(proForma => proForma.Review), review => review.Scheduled)
            .Where(review => review.Implementation <= date)
            .OrderBy(review => review.Reference)
            .ToList();

        Open(morning, state).ForEach(Emit);
        Close(morning.Dividends, latePoints, writeOff: due.Count > 0);
        foreach (var proForma in state.ProFormas)
            Advance(proForma, date).ForEach(Emit);

        foreach (var review in underWay)
        {
            if (state.FindProForma(review.Scheduled) is not { } proForma)
            {
                Hold(review);
            }
            else if (review.Implementation > date && review.Implementation != proForma.Review.Implementation)
            {
                Emit(
                    new ProFormaSet(
                        date,
                        proForma with
                        {
                            Review = proForma.Review with { Implementation = review.Implementation },
                        }
                    )
                );
            }
        }
        foreach (var review in due)
        {
            decimal before = state.Basket.Value();
            decimal divisor = Precision.Divisor(state.Divisor * (Reconstitute(review).Value() / before));
            Emit(
                new DivisorChanged(
                    date,
                    state.Divisor,
                    divisor,
                    $"review with reference date {review.Reference:R}",
                    AfterClose: true
                )
            );
        }
        TestLimits();
    }

    private void TestLimits()
    {
        var limits = index.RulesOn(date).Weighting.Select(step => step.Step).OfType<Concentration>();
        foreach (string breach in limits.SelectMany(limit => limit.Breaches(state.Basket, index.Market, date)).ToList())
        {
            Emit(
                new NoticeGiven(
                    date,
                    NoticeKind.LimitBreached,
                    $"On {date:R}, {breach}. The committee should consider a special rebalance."
                )
            );
        }
    }

    private void Close(List<CorporateAction> dividends, GrossAndNet latePoints, bool writeOff)
    {
        var marks = Marking.At(index, state.Basket, date, writeOff);
        Marking.RequireACloseFor(index, state.Basket, marks, date);
        var basket = state.Basket.Apply(marks);
        decimal level = Precision.Level(basket.Value() / state.Divisor);
        if (level <= 0)
        {
            throw new RefusalException(
                $"The index is worth nothing at the close of {date:R}. Check that day's prices, or cease the index."
            );
        }

        var (paid, notices) = Marking.Dividends(index, basket, state.Divisor, date, dividends);
        foreach (var notice in notices)
            Emit(notice);
        var points = paid.Aggregate(latePoints, (sum, dividend) => sum + dividend.Points);
        var reinvestment = new GrossAndNet(
            Reinvest(state.Reinvestment.Gross, points.Gross),
            Reinvest(state.Reinvestment.Net, points.Net)
        );
        var levels = new IndexLevels(
            level,
            Precision.Level(level * reinvestment.Gross),
            Precision.Level(level * reinvestment.Net)
        );
        var published = new LevelPublished(
            date,
            levels,
            state.Divisor,
            reinvestment,
            marks,
            paid.Length > 0 ? paid : null
        );
        determinations.Add(published);
        // The basket is priced already, and pricing it is most of a day's work.
        state = (state with { Basket = basket }).Apply(published with { Marks = null });

        decimal Reinvest(decimal factor, decimal added) =>
            added == 0 ? factor : Precision.Divisor(factor * (1 + (added / level)));
    }

    private void Hold(ReviewDates review)
    {
        if (Kept(review) is { Held: [_, ..] held })
        {
            foreach (var determination in held)
                Emit(determination with { Date = date });
            return;
        }
        var (record, proForma, notices) = new Reviewer(index, review).Hold(
            review.Reference < index.BaseDate ? IndexState.Empty : state
        );
        // Where the reference date has passed, as it can have on the base date, the pro forma catches up.
        var caughtUp = IndexState.Empty with { ProFormas = [proForma] };
        foreach (var day in index.Calendar.Days(review.Reference.PlusDays(1), date))
            caughtUp = caughtUp.Apply(Advance(caughtUp.ProFormas[0], day));

        Emit(record with { Date = date });
        foreach (var notice in notices.Distinct())
            Emit(notice with { Date = date, Review = review.Scheduled });
        Emit(new ProFormaSet(date, caughtUp.ProFormas[0]));
    }

    private List<Determination> Advance(ProForma proForma, LocalDate day)
    {
        var morning = new Morning(index, proForma.Basket, day, proForma.Review.Scheduled).Run();
        return
        [
            .. morning.Changes,
            new ProFormaPriced(day, proForma.Review.Scheduled, Marking.At(index, morning.Basket, day)),
        ];
    }

    private Basket Reconstitute(ReviewDates review)
    {
        var proForma = state.ProFormas.Single(held => held.Review.Scheduled == review.Scheduled);
        var dates = proForma.Review with { Implementation = date };
        Emit(
            new BasketReconstituted(
                date,
                dates,
                Kept(review)?.Reprice(index, date) ?? new Reviewer(index, dates).Implement(proForma, date)
            )
        );
        return state.Basket;
    }

    private ImplementedReview? Kept(ReviewDates review) =>
        kept.FirstOrDefault(other => other.Change.Review.Scheduled == review.Scheduled);

    private void Emit(Determination determination)
    {
        determinations.Add(determination);
        state = state.Apply(determination);
    }
}
