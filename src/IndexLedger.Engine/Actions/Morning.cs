using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Actions;

/// <summary>One basket on its way from the previous close to a day's open. Each change is made at the prices that the last one left.</summary>
/// <param name="review">The review whose pro forma this is; null for the live basket.</param>
internal sealed class Morning(IndexContext index, Basket basket, LocalDate date, LocalDate? review = null)
{
    public IndexContext Index => index;
    public Pricing Pricing => index.Pricing;
    public LocalDate Date => date;

    /// <summary>The trading day before.</summary>
    public LocalDate Previous { get; } = index.Calendar.Add(date, -1);

    public Rules Rules { get; } = index.RulesOn(date);
    public bool IsLive => review is null;
    public Basket Basket { get; private set; } = basket;

    /// <summary>False when looking ahead to an open whose closes are not in yet.</summary>
    public bool ClosesAreKnown { get; init; } = true;

    /// <summary>All that go ex today, those dated on the closed days before included.</summary>
    public List<CorporateAction> Actions { get; private set; } = [];

    public List<ActionApplied> Changes { get; } = [];

    /// <summary>Of rulings that could not be carried out. Only those of the live basket are published.</summary>
    public List<NoticeGiven> Notices { get; } = [];

    /// <summary>To be reinvested at the close: regular dividends, and special ones that count as regular.</summary>
    public List<CorporateAction> Dividends { get; } = [];

    public Morning Run()
    {
        // Sorted stably, so that actions from closed days fall into today's order of types.
        Actions = [.. index.Market.Actions(Previous, date).OrderBy(action => action.Type)];
        var changed = index.Market.Changed(Previous, date);
        Discretion.BeforeTheOpen(this);
        Membership.Apply(this, changed);
        foreach (var action in Actions)
        {
            if (Basket.Find(action.Id) is not { } holding)
                continue;
            if (action.Type == ActionType.Dividend)
                Dividends.Add(action);
            else if (action.ChangesCapital())
                new CapitalChange(this, action, holding).Apply();
            else
                new Departure(this, action, holding).Apply();
        }
        Membership.FollowShareCounts(this, changed);
        return this;
    }

    /// <summary>A holding of a security outside the basket, at the previous close's rate.</summary>
    public Holding NewHolding(string id, decimal shares, decimal price)
    {
        string currency = Pricing.CurrencyOf(index.Market[id], date);
        return new(id, Precision.Shares(shares), price, currency, Pricing.Fx(currency, Previous));
    }

    public void Record(
        string kind,
        string id,
        string description,
        Holding[]? holdings = null,
        string? removed = null,
        decimal cashAdded = 0,
        decimal gain = 0,
        decimal flow = 0
    )
    {
        var change = new ActionApplied(
            date,
            review,
            kind,
            id,
            description,
            holdings,
            removed,
            Precision.Divisor(cashAdded),
            Precision.Divisor(gain),
            Precision.Divisor(flow)
        );
        Changes.Add(change);
        Basket = Basket.Apply(change);
    }

    /// <summary>Removes a holding, at its last price unless another is given. The divisor absorbs what it leaves with.</summary>
    public void Drop(Holding holding, string kind, string description, decimal? price = null)
    {
        decimal value = (holding with { Price = price ?? holding.Price }).Value();
        Record(
            kind,
            holding.Id,
            $"{description}: removed at {Words.Number(price ?? holding.Price)}",
            removed: holding.Id,
            gain: value - holding.Value(),
            flow: -value
        );
    }
}
