using System.Diagnostics;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Actions;

/// <summary>Applies a split, special dividend, rights issue or spin-off to the holding that it concerns.</summary>
internal sealed class CapitalChange(Morning morning, CorporateAction action, Holding holding)
{
    private readonly Treatment treatment = morning.Index.TreatmentOf(action, morning.Date);

    private decimal PriceAfter => morning.Pricing.PriceAfter(action, holding.Price);

    public void Apply()
    {
        switch (action.Type)
        {
            case ActionType.Split or ActionType.StockDividend:
                Split(action.SplitRatio() ?? 1);
                break;
            case ActionType.SpecialDividend:
                SpecialDividend();
                break;
            case ActionType.Rights when PriceAfter < holding.Price:
                Rights();
                break;
            case ActionType.SpinOff:
                SpinOff(action.Other ?? throw new UnreachableException());
                break;
        }
    }

    private void Split(decimal ratio)
    {
        if (treatment.Split.On(morning.Date) == OnSplit.AdjustPrice)
            AdjustPrice();
        else
            Record($"shares × {Words.Number(ratio)}", [Multiplied(ratio)]);
    }

    private void SpecialDividend()
    {
        bool isLarge =
            morning.Pricing.InOwnCurrency(action, action.Amount ?? 0) >= treatment.LargeDividend * holding.Price;
        switch (treatment.SpecialDividend.On(morning.Date))
        {
            case OnSpecialDividend.AdjustPrice:
            case OnSpecialDividend.AdjustPriceIfLarge when isLarge:
                AdjustPrice();
                break;
            default:
                morning.Dividends.Add(action);
                break;
        }
    }

    private void Rights()
    {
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
                var after = Multiplied(1 + (action.Ratio ?? 0));
                Record("the new shares are added", [after], flow: after.Value() - holding.Value());
                break;
        }
    }

    private void SpinOff(string child)
    {
        switch (treatment.SpinOff.On(morning.Date))
        {
            case OnSpinOff.AddUntilFirstClose:
                AddChild(child, Pending.Leaves);
                break;
            case OnSpinOff.AddUntilReview:
                AddChild(child, Pending.None);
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

    private void AddChild(string id, Pending pending)
    {
        decimal shares = holding.Shares * (action.Ratio ?? 0);
        if (morning.Basket.Find(id) is { } held)
        {
            // Shares that the index already holds have a price, so the new ones cannot join at zero.
            var grown = held with { Shares = Precision.Shares(held.Shares + shares) };
            decimal price = Precision.Price(
                holding.Price - ((grown.Value() - held.Value()) / (holding.Shares * holding.Fx))
            );
            if (price <= 0)
            {
                throw new RefusalException(
                    $"After {action.Topic()}, nothing is left of its price. Correct the action's ratio."
                );
            }

            var cut = holding with { Price = price };
            // A holding that follows the share count already stands for the shares handed out.
            if (held.FloatShares > 0)
            {
                Record(
                    $"price {Words.Number(holding.Price)} to {Words.Number(price)}, as {id} is held by its own share count",
                    [cut],
                    flow: cut.Value() - holding.Value()
                );
            }
            else
            {
                Record($"its value passes to the holding of {id}", [cut, grown]);
            }

            return;
        }

        var child = morning.NewHolding(id, shares, 0) with { Pending = pending };
        var market = morning.Index.Market;
        if (
            morning.ClosesAreKnown
            && !market[holding.Id].HasClose(morning.Date)
            && (market[id].HasClose(morning.Date) || morning.Pricing.FindSpinOffValue(action) is not null)
        )
        {
            // A parent carried at its old price would count the child a second time.
            var parent = holding with { Price = PriceAfter };
            child = child with
            {
                Price = Precision.Price((holding.Value() - parent.Value()) / (child.Shares * child.Fx)),
            };
            Record(
                $"{id} joins at {Words.Number(child.Price)}, taken from the parent, which has no close",
                [parent, child]
            );
            return;
        }
        Record($"{id} joins at a price of 0", [child]);
    }

    private Holding Multiplied(decimal ratio) =>
        holding with
        {
            Shares = Precision.Shares(holding.Shares * ratio),
            FloatShares = Precision.Shares(holding.FloatShares * ratio),
            Price = PriceAfter,
        };

    private void AdjustPrice()
    {
        var after = holding with { Price = PriceAfter };
        Record(PriceMove, [after], flow: after.Value() - holding.Value());
    }

    private void KeepValue()
    {
        if (holding.Price == 0)
            return;
        // The count that the holding stands for rises too, so that the next share record puts it right.
        Record(
            $"{PriceMove}, and shares raised to keep the value",
            [
                holding with
                {
                    Price = PriceAfter,
                    Shares = Raised(holding.Shares),
                    FloatShares = Raised(holding.FloatShares),
                },
            ]
        );

        decimal Raised(decimal shares) => Precision.Shares(shares * holding.Price / PriceAfter);
    }

    private void ToCash()
    {
        var after = holding with { Price = PriceAfter };
        Record($"{PriceMove}, and the difference becomes cash", [after], cashAdded: holding.Value() - after.Value());
    }

    private string PriceMove => $"price {Words.Number(holding.Price)} to {Words.Number(PriceAfter)}";

    private void Record(string what, Holding[] holdings, decimal cashAdded = 0, decimal flow = 0) =>
        morning.Record(
            Words.Name(action.Type),
            holding.Id,
            $"{holding.Id} {action.TypeInWords()}: {what}",
            holdings,
            cashAdded: cashAdded,
            flow: flow
        );
}
