using System.Diagnostics;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Actions;

/// <summary>Applies a split, special dividend, rights issue or spin-off to the holding that it concerns.</summary>
internal sealed class CapitalChange(Morning morning, CorporateAction action, Holding holding)
{
    private readonly Treatment treatment = morning.Index.TreatmentOf(action, morning.Date);

    private decimal ExPrice => morning.Pricing.PriceAfter(action, holding.Price);
    private decimal Ratio => action.Ratio ?? 0;

    public void Apply()
    {
        switch (action.Type)
        {
            case ActionType.Split or ActionType.StockDividend:
                Split();
                break;
            case ActionType.SpecialDividend:
                SpecialDividend();
                break;
            case ActionType.Rights:
                Rights();
                break;
            case ActionType.SpinOff:
                SpinOff();
                break;
        }
    }

    private void Split()
    {
        decimal ratio = action.SplitRatio() ?? 1;
        if (treatment.Split.On(morning.Date) == OnSplit.AdjustPrice)
            AdjustPrice();
        else
            Record($"shares × {Words.Number(ratio)}", [WithSharesTimes(ratio)]);
    }

    private void SpecialDividend()
    {
        decimal amount = morning.Pricing.InOwnCurrency(action, action.Amount ?? 0);
        bool adjustsPrice = treatment.SpecialDividend.On(morning.Date) switch
        {
            OnSpecialDividend.AdjustPrice => true,
            OnSpecialDividend.AdjustPriceIfLarge => amount >= treatment.LargeDividend * holding.Price,
            _ => false,
        };
        if (adjustsPrice)
            AdjustPrice();
        else
            morning.Dividends.Add(action);
    }

    private void Rights()
    {
        bool isInTheMoney = ExPrice < holding.Price;
        if (!isInTheMoney)
            return;
        switch (treatment.Rights.On(morning.Date))
        {
            case OnRights.KeepValue:
                KeepValue();
                break;
            case OnRights.AdjustPrice:
                AdjustPrice();
                break;
            case OnRights.ToCash:
                ToCash();
                break;
            case OnRights.AddNewShares:
                AddNewShares();
                break;
        }
    }

    private void SpinOff()
    {
        switch (treatment.SpinOff.On(morning.Date))
        {
            case OnSpinOff.AddUntilFirstClose:
                AddChild(Pending.Leaves);
                break;
            case OnSpinOff.AddUntilReview:
                AddChild(Pending.None);
                break;
            case OnSpinOff.KeepValue:
                KeepValue();
                break;
            case OnSpinOff.AdjustPrice:
                AdjustPrice();
                break;
            case OnSpinOff.ToCash:
                ToCash();
                break;
        }
    }

    private void AddChild(Pending pending)
    {
        string id = action.Other ?? throw new UnreachableException();
        decimal childShares = holding.Shares * Ratio;
        if (morning.Basket.Find(id) is { } heldChild)
        {
            AddToHeldChild(heldChild, childShares);
            return;
        }

        var child = morning.NewHolding(id, childShares, price: 0) with { Pending = pending };
        if (!ParentIsCarriedWhileChildHasValue(id))
        {
            Record($"{id} joins at a price of 0", [child]);
            return;
        }

        // A parent carried at its old price would count the child a second time.
        var parent = holding with { Price = ExPrice };
        decimal valueHandedOut = holding.Value() - parent.Value();
        decimal childPrice = Precision.Price(valueHandedOut / (child.Shares * child.Fx));
        Record(
            $"{id} joins at {Words.Number(childPrice)}, taken from the parent, which has no close",
            [parent, child with { Price = childPrice }]
        );
    }

    private bool ParentIsCarriedWhileChildHasValue(string childId)
    {
        if (!morning.ClosesAreKnown || morning.Market[holding.Id].HasClose(morning.Date))
            return false;
        return morning.Market[childId].HasClose(morning.Date) || morning.Pricing.FindSpinOffValue(action) is not null;
    }

    /// <summary>Shares that the index already holds have a price, so the new ones cannot join at zero.</summary>
    private void AddToHeldChild(Holding child, decimal newShares)
    {
        var grownChild = child with { Shares = Precision.Shares(child.Shares + newShares) };
        decimal valueHandedOut = grownChild.Value() - child.Value();
        decimal valuePerParentShare = valueHandedOut / (holding.Shares * holding.Fx);
        var parent = holding with { Price = Precision.Price(holding.Price - valuePerParentShare) };
        if (parent.Price <= 0)
        {
            throw new RefusalException(
                $"After {action.Topic()}, nothing is left of its price. Correct the action's ratio."
            );
        }

        // A holding that follows the share count already stands for the shares handed out.
        if (child.FloatShares > 0)
        {
            string description = $"{PriceMove(parent)}, as {child.Id} is held by its own share count";
            Record(description, [parent], flow: parent.Value() - holding.Value());
        }
        else
        {
            Record($"its value passes to the holding of {child.Id}", [parent, grownChild]);
        }
    }

    private void AddNewShares()
    {
        var after = WithSharesTimes(1 + Ratio);
        Record("the new shares are added", [after], flow: after.Value() - holding.Value());
    }

    private void AdjustPrice()
    {
        var after = holding with { Price = ExPrice };
        Record(PriceMove(after), [after], flow: after.Value() - holding.Value());
    }

    private void KeepValue()
    {
        if (holding.Price == 0)
            return;
        decimal exPrice = ExPrice;
        var after = holding with
        {
            Price = exPrice,
            Shares = Precision.Shares(holding.Shares * holding.Price / exPrice),
            // The count that the holding stands for rises too, so that the next share record puts it right.
            FloatShares = Precision.Shares(holding.FloatShares * holding.Price / exPrice),
        };
        Record($"{PriceMove(after)}, and shares raised to keep the value", [after]);
    }

    private void ToCash()
    {
        var after = holding with { Price = ExPrice };
        decimal cash = holding.Value() - after.Value();
        Record($"{PriceMove(after)}, and the difference becomes cash", [after], cashAdded: cash);
    }

    private Holding WithSharesTimes(decimal ratio) =>
        holding with
        {
            Shares = Precision.Shares(holding.Shares * ratio),
            FloatShares = Precision.Shares(holding.FloatShares * ratio),
            Price = ExPrice,
        };

    private string PriceMove(Holding after) => $"price {Words.Number(holding.Price)} to {Words.Number(after.Price)}";

    private void Record(string effect, Holding[] holdings, decimal cashAdded = 0, decimal flow = 0)
    {
        string description = $"{holding.Id} {action.TypeInWords()}: {effect}";
        morning.Record(Words.Name(action.Type), holding.Id, description, holdings, cashAdded: cashAdded, flow: flow);
    }
}
