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
internal sealed class DayCalculation(IndexContext index, IndexState state, LocalDate date)
{
    private readonly List<Determination> determinations = [];

    public IndexDay Run()
    {
        var before = state;
        if (state.HasStarted() && date.ToYearMonth() != state.Date.ToYearMonth()) Emit(new StateCarriedForward(date, state));
        if (index.Terms.RulebookOn(date).Derivation is { } derivation) SeriesCalculation.Run(index, derivation, index.Parents[0], state, date).ForEach(Emit);
        else if (!state.HasStarted()) Start();
        else if (index.Calendar.IsOpen(date)) Trade();
        else Emit(new LevelPublished(date, state.Levels, state.Divisor, state.Reinvestment, null, null));
        return new(date, before, determinations, state);
    }

    /// <summary>A morning's changes, each followed by the divisor change that keeps the level.</summary>
    public static List<Determination> Open(Morning morning, IndexState state)
    {
        List<Determination> changes = [.. morning.Changes];
        if (morning.Changes.Count == 0) return changes;
        decimal before = state.Basket.Value() + morning.Changes.Sum(change => change.Gain), value = before, divisor = state.Divisor;
        if (before <= 0 || morning.Basket.Value() <= 0)
            throw new RefusalException($"Nothing of value is left in the index at the open of {morning.Date:R}. Check that day's actions and the universe, or cease the index.");

        // Inflows first, so that the value never passes through zero.
        foreach (var change in morning.Changes.Where(change => change.Flow != 0).OrderBy(change => change.Flow < 0))
        {
            value += change.Flow;
            changes.Add(new DivisorChanged(morning.Date, divisor, divisor = Precision.Divisor(state.Divisor * (value / before)), change.Description, change.Security));
        }
        return changes;
    }

    private void Start()
    {
        if (index.Calendar.WhyClosed(date) is { } reason)
            throw new RefusalException($"The base date {date:R} is not a trading day of {index.Calendar.Name} ({reason}).");
        var underWay = index.Terms.ReviewsUnderWay(date, index.Calendar);
        var first = underWay.Find(review => review.Implementation == date) ?? new ReviewDates(date, date, date);
        Hold(first);
        var basket = Reconstitute(first);
        var marks = Marking.At(index, basket, date);
        Marking.RequireACloseFor(index, basket, marks, date);

        decimal level = Precision.Plain(index.Terms.Rulebook.BaseValue);
        Emit(new DivisorChanged(date, 0, Precision.Divisor(basket.Value() / level), $"base value {level}"));
        Emit(new LevelPublished(date, new(level, level, level), state.Divisor, state.Reinvestment, marks, null));
        foreach (var review in underWay.Where(review => review.Implementation > date)) Hold(review);
    }

    private void Trade()
    {
        var underWay = index.Terms.ReviewsUnderWay(date, index.Calendar);
        // A closure can move a review that is already held, so its dates are taken afresh.
        List<ReviewDates> due = [.. underWay.Where(review => review.Implementation == date).UnionBy(
            state.ProFormas.Select(proForma => proForma.Review).Where(held => held.Implementation <= date && underWay.All(review => review.Scheduled != held.Scheduled)),
            review => review.Scheduled)];

        var morning = new Morning(index, state.Basket, date).Run();
        Open(morning, state).ForEach(Emit);
        Close(morning.Dividends, writeOff: due.Count > 0);
        foreach (var proForma in state.ProFormas) Advance(proForma, date).ForEach(Emit);

        foreach (var review in underWay.Where(review => state.FindProForma(review.Scheduled) is null)) Hold(review);
        foreach (var review in due)
        {
            decimal before = state.Basket.Value();
            decimal divisor = Precision.Divisor(state.Divisor * (Reconstitute(review).Value() / before));
            Emit(new DivisorChanged(date, state.Divisor, divisor, $"review with reference date {review.Reference:R}", AfterClose: true));
        }

        var limits = index.RulesOn(date).Weighting.Select(step => step.Step).OfType<Concentration>();
        foreach (string breach in limits.SelectMany(limit => limit.Breaches(state.Basket, index.Market, date)).ToList())
            Emit(new NoticeGiven(date, NoticeKind.LimitBreached, $"On {date:R}, {breach}. The committee should consider a special rebalance."));
    }

    private void Close(List<CorporateAction> dividends, bool writeOff)
    {
        var marks = Marking.At(index, state.Basket, date, writeOff);
        Marking.RequireACloseFor(index, state.Basket, marks, date);
        var basket = state.Basket.Apply(marks);
        decimal level = Precision.Level(basket.Value() / state.Divisor);
        if (level <= 0) throw new RefusalException($"The index is worth nothing at the close of {date:R}. Check that day's prices, or cease the index.");

        var (paid, notices) = Marking.Dividends(index, basket, state.Divisor, date, dividends);
        foreach (var notice in notices) Emit(notice);
        var points = paid.Aggregate(new GrossAndNet(0, 0), (sum, dividend) => sum + dividend.Points);
        var reinvestment = new GrossAndNet(Reinvest(state.Reinvestment.Gross, points.Gross), Reinvest(state.Reinvestment.Net, points.Net));
        var levels = new IndexLevels(level, Precision.Level(level * reinvestment.Gross), Precision.Level(level * reinvestment.Net));
        Emit(new LevelPublished(date, levels, state.Divisor, reinvestment, marks, paid.Length > 0 ? paid : null));

        decimal Reinvest(decimal factor, decimal added) => added == 0 ? factor : Precision.Divisor(factor * (1 + (added / level)));
    }

    private void Hold(ReviewDates review)
    {
        var (record, proForma, notices) = new Reviewer(index, review).Hold(review.Reference < index.BaseDate ? IndexState.Empty : state);
        // Where the reference date has passed, as it can have on the base date, the pro forma catches up.
        var caughtUp = IndexState.Empty with { ProFormas = [proForma] };
        foreach (var day in index.Calendar.Days(review.Reference.PlusDays(1), date)) caughtUp = caughtUp.Apply(Advance(caughtUp.ProFormas[0], day));

        Emit(record with { Date = date });
        foreach (var notice in notices.Distinct()) Emit(notice with { Date = date });
        Emit(new ProFormaSet(date, caughtUp.ProFormas[0]));
    }

    private List<Determination> Advance(ProForma proForma, LocalDate day)
    {
        var morning = new Morning(index, proForma.Basket, day, proForma.Review.Scheduled).Run();
        return [.. morning.Changes, new ProFormaPriced(day, proForma.Review.Scheduled, Marking.At(index, morning.Basket, day))];
    }

    private Basket Reconstitute(ReviewDates review)
    {
        var proForma = state.ProFormas.Single(held => held.Review.Scheduled == review.Scheduled);
        var dates = proForma.Review with { Implementation = date };
        Emit(new BasketReconstituted(date, dates, new Reviewer(index, dates).Implement(proForma, date)));
        return state.Basket;
    }

    private void Emit(Determination determination)
    {
        determinations.Add(determination);
        state = state.Apply(determination);
    }
}
