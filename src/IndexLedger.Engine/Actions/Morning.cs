using IndexLedger.Engine.Context;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Actions;

/// <summary>
/// One basket on its way from the previous close to a day's open. Each change is made at the prices that the last left.
/// </summary>
/// <param name="review">The review whose pro forma this is; null for the live basket.</param>
internal sealed class Morning(IndexContext index, Basket basket, LocalDate date, LocalDate? review = null)
{
    public IndexContext Index => index;
    public MarketData Market => index.Market;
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
        Actions = [.. Market.Actions(Previous, date).OrderBy(action => action.Type)];
        var changedIds = Market.SecuritiesChanged(Previous, date);

        // Rulings come first, so that a removal price beats the day's own action.
        new CommitteeChanges(this).Apply();

        var membership = new UniverseChanges(this);
        var standingRules = new StandingRules(this);
        membership.ApplyDeletions();
        standingRules.FollowAttributes(changedIds);
        var waitingIds = membership.WaitingToJoin();
        standingRules.RemoveWhatIsDue();
        membership.ApplyAdditions(waitingIds);

        foreach (var action in Actions)
            Apply(action);
        new ShareChanges(this).Apply(changedIds);
        return this;
    }

    /// <summary>A holding of a security outside the basket, at the previous close's rate.</summary>
    public Holding NewHolding(string id, decimal shares, decimal price)
    {
        string currency = Pricing.CurrencyOf(Market[id], date);
        decimal fx = Pricing.Fx(currency, Previous);
        return new Holding(id, Precision.Shares(shares), price, currency, fx);
    }

    /// <summary>Changes the basket. See <see cref="ActionApplied"/> for the parameters.</summary>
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
        var change = new ActionApplied(date, review, kind, id, description, holdings, removed)
        {
            CashAdded = Precision.Divisor(cashAdded),
            Gain = Precision.Divisor(gain),
            Flow = Precision.Divisor(flow),
        };
        Changes.Add(change);
        Basket = Basket.Apply(change);
    }

    /// <summary>Removes a holding, by default at its last price. The divisor absorbs what it leaves with.</summary>
    public void Drop(Holding holding, string kind, string description, decimal? price = null)
    {
        decimal exitPrice = price ?? holding.Price;
        decimal exitValue = holding.ValueAt(exitPrice);
        decimal gain = exitValue - holding.Value();
        string text = $"{description}: removed at {Words.Number(exitPrice)}";
        Record(kind, holding.Id, text, removed: holding.Id, gain: gain, flow: -exitValue);
    }

    private void Apply(CorporateAction action)
    {
        if (Basket.Find(action.Id) is not { } holding)
            return;
        if (action.Type == ActionType.Dividend)
            Dividends.Add(action);
        else if (action.ChangesCapital())
            new CapitalChange(this, action, holding).Apply();
        else
            new Departure(this, action, holding).Apply();
    }
}
