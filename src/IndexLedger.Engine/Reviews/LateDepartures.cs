using IndexLedger.Engine.Actions;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Levels;

namespace IndexLedger.Engine.Reviews;

/// <summary>
/// Takes out of an implemented basket what had ended or been deleted by its close, as the pro forma would have lost it had that been known.
/// No later morning would ever remove it.
/// </summary>
internal sealed class LateDepartures(IndexContext index, ReviewDates review, LocalDate date)
{
    public Basket From(Basket basket)
    {
        // One at a time, since a successor or an acquirer can end in its turn. Each goes once, so ids that succeed each other cannot loop.
        HashSet<string> gone = [];
        while (
            basket
                .Holdings.Where(holding => !gone.Contains(holding.Id))
                .Select(holding => index.Market[holding.Id].Ending(date))
                .OfType<CorporateAction>()
                .MinBy(action => action.Date)
                is { } ending
        )
        {
            gone.Add(ending.Id);
            basket = Depart(basket, ending);
        }
        var left = Array.FindAll(basket.Holdings, holding => DeletedOn(holding) is null);
        return left.Length > 0
            ? new(left)
            : throw new RefusalException(
                $"Every security that the review of {date:R} brought in had left by then. Check the actions and the universe."
            );
    }

    private Basket Depart(Basket basket, CorporateAction ending)
    {
        var day = index.Calendar.OnOrAfter(ending.Date);
        if (basket.Find(ending.Id) is { } holding && ending.Other is { } other && PassesOn(holding, ending, day))
        {
            // The other's shares are counted as at the review's close, so the terms of the deal follow its splits until then.
            decimal splits = index
                .Market[other]
                .Actions.Where(action => day < action.Date && action.Date <= date)
                .Aggregate(1m, (ratio, action) => ratio * (action.SplitRatio() ?? 1));
            var opening = Array.ConvertAll(basket.Holdings, held => held.Id == other ? AtOpen(held, day, splits)
                : held.Id == ending.Id ? AtOpen(held, day, 1)
                : held);
            var morning = new Morning(index, new(opening), day, review.Scheduled);
            new Departure(morning, ending with { Ratio = ending.Ratio * splits }, AtOpen(holding, day, 1)).Apply();
            basket = morning.Basket;
        }
        return new(Array.FindAll(basket.Holdings, held => held.Id != ending.Id));
    }

    /// <summary>An acquirer gains nothing from a target that had been deleted, or that the review would not have selected.</summary>
    private bool PassesOn(Holding holding, CorporateAction ending, LocalDate day) =>
        ending.Type == ActionType.Successor
            ? !(DeletedOn(holding) < ending.Date)
            : day > review.Reference && !(DeletedOn(holding) <= day);

    private Holding AtOpen(Holding holding, LocalDate day, decimal splits) =>
        index.Pricing.OpeningPrice(index.Market[holding.Id], day) is { } price
            ? holding with
            {
                Price = price / splits,
                Fx = index.Pricing.Fx(holding.Currency, index.Calendar.Add(day, -1)),
            }
            : holding;

    /// <summary>Null for one that is held whatever the universe says: a spun-off child, or a security that the committee forced in.</summary>
    private LocalDate? DeletedOn(Holding holding) =>
        holding.Target > 0
        && index.LeftUniverseOn(holding.Id, date) is { } left
        && index.RulesOn(left).BetweenReviews.Deletions
        && !index
            .Terms.Rulings.OfType<Forcing>()
            .Any(forcing =>
                forcing.In
                && forcing.Security == holding.Id
                && forcing.Date <= date
                && !(forcing.Until < review.Reference)
                && (left <= review.Reference || left < forcing.Date)
            )
            ? left
            : null;
}
