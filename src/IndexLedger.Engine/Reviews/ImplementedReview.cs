using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;

namespace IndexLedger.Engine.Reviews;

/// <summary>A review on which funds have traded. A replay takes it as it was, and does not hold it again.</summary>
/// <param name="Held">What was recorded on the day that it was held; empty where that day is before the replay.</param>
public sealed record ImplementedReview(BasketReconstituted Change, IReadOnlyList<Determination> Held)
{
    public static List<ImplementedReview> In(IEnumerable<IndexDay> days)
    {
        var all = days.SelectMany(day => day.Determinations).ToList();
        return
        [
            .. all.OfType<BasketReconstituted>()
                .Select(change =>
                {
                    var scheduled = change.Review.Scheduled;
                    var held = all.OfType<ReviewHeld>().LastOrDefault(record => record.Review.Scheduled == scheduled);
                    return new ImplementedReview(
                        change,
                        held is null
                            ? []
                            :
                            [
                                held,
                                .. all.OfType<NoticeGiven>()
                                    .Where(notice => notice.Review == scheduled && notice.Date == held.Date),
                                .. all.OfType<ProFormaSet>()
                                    .Where(set => set.ProForma.Review.Scheduled == scheduled && set.Date == held.Date),
                            ]
                    );
                }),
        ];
    }

    /// <summary>The same index shares, at the prices and rates now known for that close, and without what is now known to have left by then.</summary>
    internal Basket Reprice(IndexContext index, LocalDate date) =>
        new([
            .. new LateDepartures(index, Change.Review, date)
                .From(Change.Basket)
                .Holdings.Select(holding =>
                    holding with
                    {
                        Price =
                            holding.Price == 0 && !index.Market[holding.Id].HasClose(date)
                                ? 0
                                : index.Pricing.RecentPrice(index.Market[holding.Id], date) ?? holding.Price,
                        Fx = index.Pricing.Fx(holding.Currency, date),
                    }
                ),
        ]);
}
