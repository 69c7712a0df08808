using IndexLedger.Engine.Context;
using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Reviews;

/// <summary>A review on which funds have traded. A replay takes it as it was, and does not hold it again.</summary>
/// <param name="Held">What was recorded on the day that it was held; empty where that day is before the replay.</param>
public sealed record ImplementedReview(BasketReconstituted Change, IReadOnlyList<Determination> Held)
{
    public static List<ImplementedReview> In(IEnumerable<IndexDay> days)
    {
        var determinations = days.SelectMany(day => day.Determinations).ToList();
        return
        [
            .. determinations
                .OfType<BasketReconstituted>()
                .Select(change => new ImplementedReview(
                    change,
                    RecordedWhenHeld(change.Review.Scheduled, determinations)
                )),
        ];
    }

    /// <summary>
    /// The same index shares, at the prices and rates now known for that close, and without what is now known to have
    /// left by then.
    /// </summary>
    internal Basket Reprice(IndexContext index, LocalDate date)
    {
        var survivors = new LateDepartures(index, Change.Review, date).RemoveFrom(Change.Basket);
        return new Basket(Array.ConvertAll(survivors.Holdings, holding => Reprice(holding, index, date)));
    }

    private static Holding Reprice(Holding holding, IndexContext index, LocalDate date)
    {
        var security = index.Market.Lineage(holding.Id, date);
        bool awaitsFirstClose = holding.Price == 0 && !security.HasClose(date);
        var converted = holding with { Fx = index.Pricing.Fx(holding.Currency, date) };

        if (
            awaitsFirstClose
            || holding.Pending == Pending.Joins
            || index.Pricing.RecentPrice(security, date) is not { } price
        )
        {
            return converted;
        }

        // A special dividend that counts as regular is in the carried price and in what is due, or else in neither.
        decimal dividendDue = index.Pricing.DividendsSinceClose(security, date);
        bool isSameValue =
            Precision.Shares(price - dividendDue) == Precision.Shares(holding.Price - holding.DividendDue);
        return isSameValue ? converted : converted with { Price = price, DividendDue = dividendDue };
    }

    private static List<Determination> RecordedWhenHeld(LocalDate scheduled, List<Determination> determinations)
    {
        var held = determinations.OfType<ReviewHeld>().LastOrDefault(record => record.Review.Scheduled == scheduled);
        if (held is null)
            return [];
        var sameDay = determinations.FindAll(determination => determination.Date == held.Date);
        var notices = sameDay.OfType<NoticeGiven>().Where(notice => notice.Review == scheduled);
        var proFormas = sameDay.OfType<ProFormaSet>().Where(set => set.ProForma.Review.Scheduled == scheduled);
        return [held, .. notices, .. proFormas];
    }
}
