using IndexLedger.Engine.Actions;
using IndexLedger.Engine.Context;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Engine.Levels;

/// <summary>One day of an index with a basket: before the open, at the close, after the close.</summary>
internal sealed class DayCalculation(IndexContext index, DayJournal journal, DayReviews reviews)
{
    private readonly LocalDate date = journal.Date;

    private IndexState State => journal.State;

    /// <param name="latePoints">Dividend points of earlier days that a correction adds to this one.</param>
    public void Run(GrossAndNet latePoints)
    {
        if (!State.HasStarted())
            RunBaseDate();
        else if (index.Calendar.IsOpen(date))
            RunTradingDay(latePoints);
        else
            RepeatLevel();
    }

    private void RunBaseDate()
    {
        if (index.Calendar.WhyClosed(date) is { } reason)
        {
            throw new RefusalException(
                $"The base date {date:R} is not a trading day of {index.Calendar.Name} ({reason})."
            );
        }

        reviews.ImplementFirst();
        var marks = Marking.At(index, State.Basket, date);
        Marking.RequireAClose(index, State.Basket, date);

        journal.Record(new FirstLevel(index.Rulebooks.First).Publish(State.Basket, marks, date));

        reviews.HoldThoseUnderWayAtBase();
        TestConcentrationLimits();
    }

    private void RunTradingDay(GrossAndNet latePoints)
    {
        var morning = new Morning(index, State.Basket, date) { Memory = State.Memory }.Run();
        var underWay = reviews.UnderWay(morning.Previous);
        var due = reviews.Due(underWay);
        journal.Record(Opening.Determinations(morning, State));

        Close(morning, latePoints, isReviewDay: !due.TrueForAll(reviews.HasBegun));

        reviews.AdvanceProFormas();
        underWay.ForEach(reviews.HoldOrMove);
        due.ForEach(ImplementAndKeepLevel);
        TestConcentrationLimits();
    }

    private void RepeatLevel() =>
        journal.Record(
            new LevelPublished(date, State.Levels, State.Divisor, State.Reinvestment, Marks: null, Dividends: null)
        );

    private void Close(Morning morning, GrossAndNet latePoints, bool isReviewDay)
    {
        var (marks, priceNotices) = Marking.After(morning, writeOff: isReviewDay);
        Marking.RequireAClose(index, State.Basket, date);
        var basket = State.Basket.Apply(marks);
        decimal divisor = State.Divisor;
        decimal priceReturn = IndexFormulas.PriceReturn(basket.Value(), divisor);
        if (priceReturn <= 0)
        {
            throw new RefusalException(
                $"The index is worth nothing at the close of {date:R}. Check that day's prices, or cease the index."
            );
        }

        var dividends = DayDividends.Of(morning.Dividends.Payable, index.Pricing, basket, divisor, date);
        var points = dividends.Paid.Aggregate(latePoints, (sum, dividend) => sum + dividend.Points);
        var reinvestment = IndexFormulas.Reinvest(State.Reinvestment, points, priceReturn);
        var levels = IndexFormulas.Levels(priceReturn, reinvestment);

        var paid = dividends.Paid.Length > 0 ? dividends.Paid : null;
        journal.Record(priceNotices);
        journal.Record(dividends.Notices);
        journal.Record(new LevelPublished(date, levels, divisor, reinvestment, marks, paid), basket);
    }

    private void ImplementAndKeepLevel(ReviewDates review)
    {
        bool isSupplied = State.FindProForma(review.Scheduled)?.Review.Basket is not null;
        decimal valueBefore = State.Basket.Value();
        reviews.Implement(review);
        decimal valueAfter = State.Basket.Value();
        decimal divisor = IndexFormulas.DivisorAfter(State.Divisor, valueBefore, valueAfter);

        string cause = isSupplied ? "supplied basket" : $"review with reference date {review.Reference:R}";
        journal.Record(new DivisorChanged(date, Before: State.Divisor, After: divisor, cause, AfterClose: true));
    }

    private void TestConcentrationLimits()
    {
        foreach (var limit in index.RulesOn(date).Weighting.Select(named => named.Step).OfType<Concentration>())
        {
            foreach (string breach in limit.Breaches(State.Basket, index.Market, date))
            {
                string text = $"On {date:R}, {breach}. The committee should consider a special rebalance.";
                journal.Record(new NoticeGiven(date, NoticeKind.LimitBreached, text));
            }
        }
    }
}
