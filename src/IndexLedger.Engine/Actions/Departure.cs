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

    /// <summary>What a holder gets in cash: the amount of the deal, and any dividend that has gone ex.</summary>
    private decimal CashPerShare =>
        morning.Pricing.InOwnCurrency(action, action.Amount ?? 0) + morning.Dividends.OwedOn(holding);

    /// <summary>The index's holding of the acquirer or successor, if it has one.</summary>
    private Holding? HeldOther => action.Other is { } other ? morning.Basket.Find(other) : null;

    /// <summary>Whether the index goes on holding it, under a new id or until it has a close.</summary>
    public bool KeepsHolding =>
        action.Type switch
        {
            ActionType.Successor => HeldOther is null,
            ActionType.Merger => false,
            _ => morning.StatedExit(holding.Id) is null && WaitsForAClose(),
        };

    public void Apply()
    {
        if (action.Type == ActionType.Successor)
            Succeed();
        else if (action.Type == ActionType.Merger)
            Merge();
        else if (KeepsHolding)
            HoldUntilItTrades();
        else
            Drop();
    }

    // The count that the holding stands for grows too, or its next share record would add the same shares again.
    private static Holding WithMoreShares(Holding other, decimal newShares)
    {
        decimal shares = other.Shares + newShares;
        decimal floatShares = other.Shares == 0 ? 0 : other.FloatShares * (shares / other.Shares);
        return other with { Shares = Precision.Shares(shares), FloatShares = Precision.Shares(floatShares) };
    }

    /// <summary>The price of any of today's endings, with the dividends that it no longer holds.</summary>
    private decimal? StatedPrice()
    {
        if (morning.StatedExit(holding.Id) is not { Price: { } price } ending)
            return null;
        SpinOffChild.RequireValuedApart(holding, morning);
        return morning.Pricing.InOwnCurrency(ending, price) + morning.Dividends.OwedOn(holding);
    }

    private bool WaitsForAClose()
    {
        if (action.Type == ActionType.Bankruptcy)
            return treatment.Bankruptcy.On(morning.Date) == OnBankruptcy.DropAfterFirstClose;
        return treatment.Delisting.On(morning.Date) == OnDelisting.HoldIfUntraded && IsUntradedSinceAnnounced();
    }

    private bool IsUntradedSinceAnnounced()
    {
        if (action.Announced is not { } announced)
            return false;
        var after = LocalDate.Max(announced.PlusDays(-1), morning.Date.PlusMonths(-MonthsOfClosesKnown));
        return !morning.Market.Lineage(holding.Id, morning.Previous).TradedIn(after, morning.Previous);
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
            DividendDue = Precision.Price(holding.DividendDue * holding.Fx / (Ratio * unpriced.Fx)),
            IsBound = holding.IsBound,
        };
        morning.Dividends.PassOn(holding, id, Ratio);
        bool changesValue = keepsShares && Ratio != 1;
        decimal flow = changesValue ? successor.Value() - holding.Value() : 0;
        Leave($"goes on as {id}", [successor], flow: flow);
    }

    private void Merge()
    {
        switch (treatment.Merger.On(morning.Date))
        {
            case OnMerger.AddToAcquirer:
                AddToAcquirer(StatedPrice() ?? holding.Price);
                break;
            case OnMerger.AddToAcquirerAtDealIfUntraded:
                var security = morning.Market.Lineage(holding.Id, morning.Previous);
                bool hasTraded = security.TradedIn(morning.Previous.PlusDays(-1), morning.Date.PlusDays(-1));
                AddToAcquirer(StatedPrice() ?? (hasTraded ? holding.Price : DealPrice()));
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
            TakeCashInstead();
            return;
        }

        decimal dealPrice = DealPrice();
        decimal gain = holding.ValueAt(dealPrice) - holding.Value();
        decimal cash = holding.ValueAt(CashPerShare);
        Holding[]? received = paysShares ? [AcquirerWithDealShares()] : null;
        string effect = $"leaves at the deal's value of {Words.Number(dealPrice)}";
        if (paysShares)
            effect += $", for shares of {action.Other}";
        if (CashPerShare > 0)
            effect += ", for cash";
        Leave(effect, received, cashAdded: cash, gain: gain);
    }

    private Holding AcquirerWithDealShares()
    {
        var acquirer = Acquirer();
        decimal sharesOfSameValue = holding.Shares * Ratio * morning.Dividends.ExDividendPart(acquirer);
        return WithMoreShares(acquirer, sharesOfSameValue);
    }

    /// <summary>The deal's cash is taken as it is, and its shares at their part of the target's last close.</summary>
    private void TakeCashInstead()
    {
        string cause = $"as {action.Other} is not on {Words.Some(treatment.AcquirerExchanges)}";
        if (action.Amount is null or 0)
        {
            Leave($"becomes cash at its last close, {cause}", cashAdded: holding.Value());
            return;
        }

        decimal cash = CashPerShare;
        decimal stockPart = FindAcquirer() is null
            ? Math.Max(0, holding.Price - cash)
            : holding.Price * (1 - (cash / DealPrice()));
        decimal exitValue = holding.ValueAt(cash + stockPart);
        string effect =
            $"becomes {Words.Number(cash)} in cash, "
            + $"and {Words.Number(stockPart)} of its last close for the shares, {cause}";
        Leave(effect, cashAdded: exitValue, gain: exitValue - holding.Value());
    }

    /// <summary>Only an exchange that is known, and not on the list, rules an acquirer out.</summary>
    private bool AcquirerIsListed()
    {
        var exchanges = treatment.AcquirerExchanges;
        string? exchange = morning.Market[action.Other ?? ""].Attribute("exchange", morning.Date);
        return exchanges.Count == 0
            || exchange is null
            || exchanges.Contains(exchange, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>For one share of the target, in its currency.</summary>
    private decimal DealPrice()
    {
        SpinOffChild.RequireValuedApart(holding, morning);
        if (Ratio > 0)
        {
            var acquirer = Acquirer();
            decimal exDividendPrice = acquirer.Price - morning.Dividends.InPriceOf(acquirer);
            decimal stockPerShare = Ratio * exDividendPrice * acquirer.Fx / holding.Fx;
            return CashPerShare + stockPerShare;
        }
        if (action.Amount is not null)
            return CashPerShare;
        throw new RefusalException(
            $"The deal's value is needed for {action.Topic()}, which has no terms. "
                + "Import it again with an amount or a ratio."
        );
    }

    /// <summary>The index's holding of the acquirer, or else one of no shares; null where it has no price.</summary>
    private Holding? FindAcquirer()
    {
        if (HeldOther is { } held)
            return held;
        var security = morning.Market.Lineage(action.Other ?? "", morning.Date);
        if (morning.Pricing.OpeningPrice(security, morning.Date) is not { } price)
            return null;
        decimal dividendsInPrice = morning.Pricing.DividendsSinceClose(security, morning.Date, beforeTheOpen: true);
        return morning.NewHolding(security.Id, shares: 0, price - dividendsInPrice);
    }

    private Holding Acquirer()
    {
        if (FindAcquirer() is { } acquirer)
            return acquirer;
        throw new RefusalException(
            $"For {action.Topic()}, the acquirer {action.Other} needs a close before the ex-date, and has none. "
                + "Import one."
        );
    }

    private void Drop(decimal? price = null) => morning.Drop(holding, Kind, Heading, price ?? StatedPrice());

    private void Leave(
        string effect,
        Holding[]? received = null,
        decimal cashAdded = 0,
        decimal gain = 0,
        decimal flow = 0
    ) =>
        morning.Record(
            Kind,
            holding.Id,
            $"{Heading}: {effect}",
            received,
            removed: holding.Id,
            cashAdded: cashAdded,
            gain: gain,
            flow: flow
        );
}
