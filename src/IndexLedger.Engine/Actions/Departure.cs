using System.Diagnostics;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Actions;

/// <summary>Applies a succession, merger, delisting or bankruptcy to the holding that it ends.</summary>
internal sealed class Departure(Morning morning, CorporateAction action, Holding holding)
{
    private readonly Treatment treatment = morning.Index.TreatmentOf(action, morning.Date);

    private string Kind => Words.Name(action.Type);
    private string Heading => $"{holding.Id} {action.TypeInWords()}";
    private decimal Ratio => action.Ratio ?? 0;
    private decimal CashPerShare => morning.Pricing.InOwnCurrency(action, action.Amount ?? 0);
    private Holding? HeldOther => action.Other is { } other ? morning.Basket.Find(other) : null;

    public void Apply()
    {
        switch (action.Type)
        {
            case ActionType.Successor:
                Succeed(action.Other ?? throw new UnreachableException());
                break;
            case ActionType.Merger:
                Merge();
                break;
            case ActionType.Delisting
                when treatment.Delisting.On(morning.Date) == OnDelisting.HoldIfUntraded && IsUntradedSinceAnnounced():
            case ActionType.Bankruptcy when treatment.Bankruptcy.On(morning.Date) == OnBankruptcy.DropAfterFirstClose:
                morning.Record(
                    Kind,
                    holding.Id,
                    $"{Heading}: held until it has a close, or else written off at the next review",
                    [holding with { Pending = Pending.LeavesOrWrittenOff }]
                );
                break;
            default:
                morning.Drop(
                    holding,
                    Kind,
                    Heading,
                    action.Price is { } price ? morning.Pricing.InOwnCurrency(action, price) : null
                );
                break;
        }
    }

    private bool IsUntradedSinceAnnounced() =>
        action is { Price: null, Announced: { } announced }
        && !morning
            .Index.Market[holding.Id]
            .TradedIn(LocalDate.Max(announced.PlusDays(-1), morning.Date.PlusMonths(-2)), morning.Previous);

    private void Succeed(string id)
    {
        bool keepsShares = treatment.Successor.On(morning.Date) == OnSuccessor.KeepShares;
        if (HeldOther is { } held)
        {
            if (keepsShares)
                morning.Drop(holding, Kind, Heading);
            else
                PassValueTo(held);
            return;
        }
        var next = morning.NewHolding(id, keepsShares ? holding.Shares : holding.Shares * Ratio, 0);
        next = next with
        {
            Price = Precision.Price(holding.Price * holding.Fx / (Ratio * next.Fx)),
            Pending = holding.Pending,
            Target = holding.Target,
            FloatShares = Precision.Shares(holding.FloatShares * Ratio),
        };
        morning.Record(
            Kind,
            holding.Id,
            $"{Heading}: goes on as {id}",
            [next],
            holding.Id,
            flow: keepsShares && Ratio != 1 ? next.Value() - holding.Value() : 0
        );
    }

    private void Merge()
    {
        switch (treatment.Merger.On(morning.Date))
        {
            case OnMerger.AddToAcquirer:
                AddToAcquirer(holding.Price);
                break;
            case OnMerger.AddToAcquirerAtDealIfUntraded:
                AddToAcquirer(
                    morning.Index.Market[holding.Id].HasClose(morning.Previous) ? holding.Price : DealPrice()
                );
                break;
            case OnMerger.ValueToAcquirer when HeldOther is { } acquirer:
                PassValueTo(acquirer);
                break;
            case OnMerger.TakeTheDeal:
                TakeTheDeal();
                break;
            default:
                morning.Drop(holding, Kind, Heading);
                break;
        }
    }

    private void AddToAcquirer(decimal price)
    {
        if (Ratio == 0 || HeldOther is not { } acquirer)
        {
            morning.Drop(holding, Kind, Heading, price);
            return;
        }
        var grown = Grown(acquirer, holding.Shares * Ratio);
        decimal value = (holding with { Price = price }).Value();
        morning.Record(
            Kind,
            holding.Id,
            $"{Heading}: removed at {Words.Number(price)}, and {acquirer.Id} gains {Words.Number(Ratio)} shares for each",
            [grown],
            holding.Id,
            gain: value - holding.Value(),
            flow: grown.Value() - acquirer.Value() - value
        );
    }

    private void PassValueTo(Holding other)
    {
        if (other.Price == 0)
        {
            throw new RefusalException(
                $"For {action.Topic()}, {other.Id} needs a close before the ex-date, and has none. Import one."
            );
        }

        morning.Record(
            Kind,
            holding.Id,
            $"{Heading}: its value passes to {other.Id}",
            [Grown(other, holding.Value() / (other.Price * other.Fx)) with { Target = other.Target + holding.Target }],
            holding.Id
        );
    }

    private void TakeTheDeal()
    {
        if (Ratio > 0 && !AcquirerIsListed())
        {
            morning.Record(
                Kind,
                holding.Id,
                $"{Heading}: becomes cash at its last close, as {action.Other} is not on {Words.Some(treatment.AcquirerExchanges)}",
                removed: holding.Id,
                cashAdded: holding.Value()
            );
            return;
        }
        decimal price = DealPrice();
        morning.Record(
            Kind,
            holding.Id,
            $"{Heading}: leaves at the deal's value of {Words.Number(price)}"
                + (Ratio > 0 ? $", for shares of {action.Other}" : "")
                + (CashPerShare > 0 ? ", for cash" : ""),
            Ratio > 0 ? [Grown(Acquirer(), holding.Shares * Ratio)] : null,
            holding.Id,
            cashAdded: (holding with { Price = CashPerShare }).Value(),
            gain: (holding with { Price = price }).Value() - holding.Value()
        );
    }

    private bool AcquirerIsListed() =>
        treatment.AcquirerExchanges.Count == 0
        || treatment.AcquirerExchanges.Contains(
            morning.Index.Market[action.Other ?? ""].Attribute("exchange", morning.Date),
            StringComparer.OrdinalIgnoreCase
        );

    /// <summary>For one share of the target, in its currency.</summary>
    private decimal DealPrice() =>
        Ratio > 0 && Acquirer() is var acquirer ? CashPerShare + (Ratio * acquirer.Price * acquirer.Fx / holding.Fx)
        : action.Amount is not null ? CashPerShare
        : throw new RefusalException(
            $"The deal's value is needed for {action.Topic()}, which has no terms. Import it again with an amount or a ratio."
        );

    private Holding Acquirer() =>
        HeldOther
        ?? (
            action.Other is { } id && morning.Pricing.OpeningPrice(morning.Index.Market[id], morning.Date) is { } price
                ? morning.NewHolding(id, 0, price)
                : throw new RefusalException(
                    $"For {action.Topic()}, the acquirer {action.Other} needs a close before the ex-date, and has none. Import one."
                )
        );

    // The count that the holding stands for grows too, or the acquirer's next share record would add the same shares again.
    private static Holding Grown(Holding other, decimal shares) =>
        other with
        {
            Shares = Precision.Shares(other.Shares + shares),
            FloatShares =
                other.Shares == 0 ? 0 : Precision.Shares(other.FloatShares * ((other.Shares + shares) / other.Shares)),
        };
}
