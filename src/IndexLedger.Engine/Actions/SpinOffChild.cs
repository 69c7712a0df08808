using System.Diagnostics;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Actions;

/// <summary>Brings a spun-off child into the basket beside its parent.</summary>
internal sealed class SpinOffChild(Morning morning, CorporateAction action, Holding parent)
{
    private readonly string id = action.Other ?? throw new UnreachableException();

    /// <summary>
    /// A parent that left before it had a close without its child took the child's value along, so the child goes too.
    /// </summary>
    public static void DropOrphans(Morning morning)
    {
        foreach (var (child, parentId, spinOff) in StillInTheirParents(morning))
        {
            string parentIdToday = morning.Market.CurrentId(parentId, morning.Date);
            bool hasLeft = morning.AtPreviousClose.Contains(parentId) && !morning.Basket.Contains(parentIdToday);
            if (hasLeft && spinOff.Date <= morning.Previous)
                morning.Drop(child, ChangeKinds.Removal, $"{child.Id} was still in the price of {parentId}");
        }
    }

    /// <summary>
    /// The children at 0 whose value a holding's price still holds, once today's successions are done.
    /// </summary>
    public static IEnumerable<Holding> InPriceOf(Holding parent, Morning morning)
    {
        foreach (var (child, parentId, _) in StillInTheirParents(morning))
        {
            if (morning.Market.CurrentId(parentId, morning.Date) == parent.Id)
                yield return child;
        }
    }

    /// <summary>
    /// A price for the parent alone, or for the child, cannot be used while one holding counts for both.
    /// </summary>
    public static void RequireValuedApart(Holding holding, Morning morning)
    {
        foreach (var (child, parentId, spinOff) in StillInTheirParents(morning))
        {
            if (holding.Id == child.Id || holding.Id == parentId)
                _ = morning.Pricing.SpinOffValue(spinOff);
        }
    }

    public void Add(Pending pending)
    {
        decimal shares = parent.Shares * (action.Ratio ?? 0);
        if (morning.Basket.Find(id) is { } held)
        {
            AddToHolding(held, shares);
            return;
        }

        var child = morning.NewHolding(id, shares, price: 0) with { Pending = pending };
        if (WhyValuedNow() is not { } reason)
        {
            Record($"{id} joins at a price of 0", [child]);
            return;
        }

        var exParent = parent with { Price = morning.Pricing.PriceAfter(action, parent.Price) };
        decimal valueHandedOut = parent.Value() - exParent.Value();
        decimal price = Precision.Price(valueHandedOut / (child.Shares * child.Fx));
        Record(
            $"{id} joins at {Words.Number(price)}, taken from the parent, {reason}",
            [exParent, child with { Price = price }]
        );
    }

    /// <summary>Each with its parent's id at the previous close.</summary>
    private static IEnumerable<(Holding Child, string ParentId, CorporateAction SpinOff)> StillInTheirParents(
        Morning morning
    )
    {
        foreach (var child in Array.FindAll(morning.Basket.Holdings, holding => holding.AwaitsFirstPrice))
        {
            if (morning.Market.SpinOffsCreating(child.Id, morning.Date) is not [.., var spinOff])
                continue;

            string parentId = morning.Market.CurrentId(spinOff.Id, morning.Previous);
            var parent = morning.Market.Lineage(parentId, morning.Previous);
            if (!parent.HasPriceFrom(spinOff.Date, morning.Previous))
                yield return (child, parentId, spinOff);
        }
    }

    /// <summary>
    /// A child joins at 0, and the close values it, unless the parent's price must be right before then.
    /// </summary>
    private string? WhyValuedNow()
    {
        bool hasValue = morning.Pricing.FindSpinOffValue(action) is not null;

        bool parentIsCarried =
            morning.ClosesAreKnown && !morning.LineageToday(parent.Id).HasPriceFrom(action.Date, morning.Date);

        // A parent carried at its old price would count the child a second time.
        if (parentIsCarried && hasValue)
            return "which has no close";

        var laterActions = morning.Actions.SkipWhile(other => other != action).Skip(1);
        bool hasNewCount = parent.FloatShares > 0 && morning.HasNewShareCount(parent.Id);
        return laterActions.Any(NeedsPrices) || (hasNewCount && hasValue) ? "for the day's other changes" : null;
    }

    private bool NeedsPrices(CorporateAction other)
    {
        if (other.Type == ActionType.Dividend)
            return false;
        if (other.Type == ActionType.SpinOff)
            return other.Other == parent.Id || other.Id == id;
        // A successor that keeps the value takes the parent's price as it is.
        if (other.Type == ActionType.Successor && other.Id == parent.Id && !morning.Basket.Contains(other.Other ?? ""))
        {
            var treatment = morning.Index.TreatmentOf(other, morning.Date);
            return other.Ratio != 1 && treatment.Successor.On(morning.Date) == OnSuccessor.KeepShares;
        }

        string?[] parties = [other.Id, morning.Basket.Contains(other.Id) ? other.Other : null];
        return parties.Contains(parent.Id) || parties.Contains(id);
    }

    /// <summary>Shares that the index already holds have a price, so the new ones cannot join at zero.</summary>
    private void AddToHolding(Holding child, decimal newShares)
    {
        decimal sharesOfSameValue = newShares * morning.Dividends.ExDividendPart(child);
        var grownChild = child with { Shares = Precision.Shares(child.Shares + sharesOfSameValue) };
        decimal valueHandedOut = grownChild.Value() - child.Value();
        decimal valuePerParentShare = valueHandedOut / (parent.Shares * parent.Fx);
        var exParent = parent with { Price = Precision.Price(parent.Price - valuePerParentShare) };
        if (exParent.Price <= 0)
        {
            throw new RefusalException(
                $"After {action.Topic()}, nothing is left of its price. Correct the action's ratio."
            );
        }

        // A holding that follows the share count already stands for the shares handed out.
        if (child.FloatShares > 0)
        {
            string priceMove = $"price {Words.Number(parent.Price)} to {Words.Number(exParent.Price)}";
            Record(
                $"{priceMove}, as {id} is held by its own share count",
                [exParent],
                flow: exParent.Value() - parent.Value()
            );
        }
        else
        {
            Record($"its value passes to the holding of {id}", [exParent, grownChild]);
        }
    }

    private void Record(string effect, Holding[] holdings, decimal flow = 0) =>
        morning.Record(
            Words.Name(action.Type),
            parent.Id,
            $"{parent.Id} {action.TypeInWords()}: {effect}",
            holdings,
            flow: flow
        );
}
