using IndexLedger.Engine.Context;
using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Reviews;

/// <summary>An announced basket, as it would be implemented at today's close. It never stops the live index.</summary>
internal sealed class BasketProForma(IndexContext index, IndexState state)
{
    public List<Determination> Of(ReviewDates review, LocalDate date)
    {
        ReviewResult result;
        try
        {
            result = new Reviewer(index, new BasketReviews(index).HeldOn(review, date)).Hold(state);
        }
        catch (RefusalException refusal)
        {
            string text = $"The basket for {review.Implementation:R} has no pro forma on {date:R}. {refusal.Message}";
            return [new NoticeGiven(date, NoticeKind.MissingInput, text)];
        }

        var set = new ProFormaSet(date, result.ProForma);
        if (state.FindProForma(review.Scheduled) is { } earlier && HaveTheSameMembers(earlier, result.ProForma))
            return [set];

        var notices = result.Notices.Distinct().Select(notice => notice with { Review = review.Scheduled });
        return [result.Record, .. notices, set];
    }

    private static bool HaveTheSameMembers(ProForma was, ProForma now) =>
        was.Review.Basket == now.Review.Basket
        && was.Basket.Holdings.Select(holding => holding.Id)
            .SequenceEqual(now.Basket.Holdings.Select(holding => holding.Id));
}
