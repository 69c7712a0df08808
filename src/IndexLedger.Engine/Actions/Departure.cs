using System.Diagnostics;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Actions;

/// <summary>Applies a succession, merger, delisting or bankruptcy to the holding that it ends.</summary>
internal sealed class Departure(Morning morning, CorporateAction action, Holding holding)
{
    // No earlier close is sure to be loaded.
    private const int MonthsOfClosesKnown = 2;

    private readonly Treatment treatment = morning.Index.TreatmentOf(action, morning.Date);

    private string Kind => Words.Name(action.Type);
    private string Heading => $"{holding.Id} {action.TypeInWords()}";
    private decimal Ratio => action.Ratio ?? 0;
    private decimal CashPerShare => morning.Pricing.InOwnCurrency(action, action.Amount ?? 0);

    /// <summary>The index's holding of the acquirer or successor, if it has one.</summary>
    private Holding? HeldOther => action.Other is { } other ? morning.Basket.Find(other) : null;

    public void Apply()
    {
        if (action.Type == ActionType.Successor)
            Succeed();
        else if (action.Type == ActionType.Merger)
            Merge();
        else if (WaitsForAClose())
            HoldUntilItTrades();
        else
            Drop(action.Price is { } price ? morning.Pricing.InOwnCurrency(action, price) : null);
    }

    // The count that the holding stands for grows too, or its next share record would add the same shares again.
    private static Holding WithMoreShares(Holding other, decimal newShares)
    {
        decimal shares = other.Shares + newShares;
        decimal floatShares = other.Shares == 0 ? 0 : other.FloatShares * (shares / other.Shares);
        return other with { Shares = Precision.Shares(shares), FloatShares = Precision.Shares(floatShares) };
    }

    private bool WaitsForAClose()
    {
        if (action.Type == ActionType.Bankruptcy)
            return treatment.Bankruptcy.On(morning.Date) == OnBankruptcy.DropAfterFirstClose;
        return treatment.Delisting.On(morning.Date) == OnDelisting.HoldIfUntraded && IsUntradedSinceAnnounced();
    }

    private bool IsUntradedSinceAnnounced()
    {
        if (action.Price is not null || action.Announced is not { } announced)
            return false;
        var after = LocalDate.Max(announced.PlusDays(-1), morning.Date.PlusMonths(-MonthsOfClosesKnown));
        return !morning.Market[holding.Id].TradedIn(after, morning.Previous);
    }

    private void HoldUntilItTrades()
    {
        string description = $"{Heading}: held until it has a close, or else written off at the next review";
        morning.Record(Kind, holding.Id, description, [holding with { Pending = Pending.LeavesOrWrittenOff }]);
    }

    private void Succeed()
    {
        bool keepsShares = treatment.Successor.On(morning.Date) == OnSuccessor.KeepShares;
        if (HeldOther is not { } held)
            ReplaceBySuccessor(keepsShares);
        else if (keepsShares)
            Drop();
        else
            PassValueTo(held);
    }

    private void ReplaceBySuccessor(bool keepsShares)
    {
        string id = action.Other ?? throw new UnreachableException();
        decimal shares = keepsShares ? holding.Shares : holding.Shares * Ratio;
        var unpriced = morning.NewHolding(id, shares, price: 0);
        var successor = unpriced with
        {
            Price = Precision.Price(holding.Price * holding.Fx / (Ratio * unpriced.Fx)),
            Pending = holding.Pending,
            Target = holding.Target,
            FloatShares = Precision.Shares(holding.FloatShares * Ratio),
        };
        bool changesValue = keepsShares && Ratio != 1;
        decimal flow = changesValue ? successor.Value() - holding.Value() : 0;
        Leave($"goes on as {id}", [successor], flow: flow);
    }

    private void Merge()
    {
        switch (treatment.Merger.On(morning.Date))
        {
            case OnMerger.AddToAcquirer:
                AddToAcquirer(holding.Price);
                break;
            case OnMerger.AddToAcquirerAtDealIfUntraded:
                bool hasTraded = morning.Market[holding.Id].HasClose(morning.Previous);
                AddToAcquirer(hasTraded ? holding.Price : DealPrice());
                break;
            case OnMerger.ValueToAcquirer when HeldOther is { } acquirer:
                PassValueTo(acquirer);
                break;
            case OnMerger.TakeTheDeal:
                TakeTheDeal();
                break;
            default:
                Drop();
                break;
        }
    }

    private void AddToAcquirer(decimal exitPrice)
    {
        if (Ratio == 0 || HeldOther is not { } acquirer)
        {
            Drop(exitPrice);
            return;
        }
        var grown = WithMoreShares(acquirer, holding.Shares * Ratio);
        decimal exitValue = holding.ValueAt(exitPrice);
        decimal gain = exitValue - holding.Value();
        decimal flow = grown.Value() - acquirer.Value() - exitValue;
        string effect =
            $"removed at {Words.Number(exitPrice)}, and {acquirer.Id} gains {Words.Number(Ratio)} shares for each";
        Leave(effect, [grown], gain: gain, flow: flow);
    }

    private void PassValueTo(Holding other)
    {
        if (other.Price == 0)
        {
            throw new RefusalException(
                $"For {action.Topic()}, {other.Id} needs a close before the ex-date, and has none. Import one."
            );
        }
        decimal newShares = holding.Value() / (other.Price * other.Fx);
        var grown = WithMoreShares(other, newShares) with { Target = other.Target + holding.Target };
        Leave($"its value passes to {other.Id}", [grown]);
    }

    private void TakeTheDeal()
    {
        bool paysShares = Ratio > 0;
        if (paysShares && !AcquirerIsListed())
        {
            string exchanges = Words.Some(treatment.AcquirerExchanges);
            Leave(
                $"becomes cash at its last close, as {action.Other} is not on {exchanges}",
                cashAdded: holding.Value()
            );
            return;
        }

        decimal dealPrice = DealPrice();
        decimal gain = holding.ValueAt(dealPrice) - holding.Value();
        decimal cash = holding.ValueAt(CashPerShare);
        Holding[]? received = paysShares ? [WithMoreShares(Acquirer(), holding.Shares * Ratio)] : null;
        string effect = $"leaves at the deal's value of {Words.Number(dealPrice)}";
        if (paysShares)
            effect += $", for shares of {action.Other}";
        if (CashPerShare > 0)
            effect += ", for cash";
        Leave(effect, received, cashAdded: cash, gain: gain);
    }

    private bool AcquirerIsListed()
    {
        var exchanges = treatment.AcquirerExchanges;
        string? exchange = morning.Market[action.Other ?? ""].Attribute("exchange", morning.Date);
        return exchanges.Count == 0 || exchanges.Contains(exchange, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>For one share of the target, in its currency.</summary>
    private decimal DealPrice()
    {
        if (Ratio > 0)
        {
            var acquirer = Acquirer();
            decimal stockPerShare = Ratio * acquirer.Price * acquirer.Fx / holding.Fx;
            return CashPerShare + stockPerShare;
        }
        if (action.Amount is not null)
            return CashPerShare;
        throw new RefusalException(
            $"The deal's value is needed for {action.Topic()}, which has no terms. "
                + "Import it again with an amount or a ratio."
        );
    }

    /// <summary>The index's holding of the acquirer, or else one of no shares.</summary>
    private Holding Acquirer()
    {
        if (HeldOther is { } held)
            return held;
        if (action.Other is { } id && morning.Pricing.OpeningPrice(morning.Market[id], morning.Date) is { } price)
            return morning.NewHolding(id, shares: 0, price);
        throw new RefusalException(
            $"For {action.Topic()}, the acquirer {action.Other} needs a close before the ex-date, and has none. "
                + "Import one."
        );
    }

    private void Drop(decimal? price = null) => morning.Drop(holding, Kind, Heading, price);

    private void Leave(
        string effect,
        Holding[]? received = null,
        decimal cashAdded = 0,
        decimal gain = 0,
        decimal flow = 0
    ) => morning.Record(Kind, holding.Id, $"{Heading}: {effect}", received, removed: holding.Id, cashAdded, gain, flow);
}
