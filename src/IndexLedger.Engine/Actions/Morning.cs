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

    public Basket AtPreviousClose { get; } = basket;

    /// <summary>False when looking ahead to an open whose closes are not in yet.</summary>
    public bool ClosesAreKnown { get; init; } = true;

    /// <summary>
    /// All that go ex today, after those dated on the closed days before, in the order of application.
    /// </summary>
    public List<CorporateAction> Actions { get; private set; } = [];
    public List<ActionApplied> Changes { get; } = [];

    /// <summary>Of rulings that could not be carried out. Only those of the live basket are published.</summary>
    public List<NoticeGiven> Notices { get; } = [];

    public MorningDividends Dividends => field ??= new MorningDividends(this);

    public LateCloses LateCloses => field ??= new LateCloses(this);

    /// <summary>What the last review left, for the screens of a joiner.</summary>
    public IReadOnlyDictionary<string, string[]> Memory { get; init; } = IndexState.Empty.Memory;

    public Morning Run()
    {
        Actions = Market.Actions(Previous, date);
        var changedIds = Market.SecuritiesChanged(Previous, date);

        // Rulings come first, so that a removal price beats the day's own action.
        new CommitteeChanges(this).Apply();

        var membership = new UniverseChanges(this);
        var standingRules = new StandingRules(this);
        var waitingIds = membership.WaitingToJoin();
        membership.ApplyDeletions();
        standingRules.FollowAttributes(changedIds);

        standingRules.RemoveWhatIsDue(waitingIds);
        membership.ApplyAdditions(waitingIds);

        foreach (var action in Actions)
            Apply(action);
        SpinOffChild.DropOrphans(this);
        new ShareChanges(this).Apply(changedIds);
        if (ClosesAreKnown)
            Dividends.Settle();
        return this;
    }

    public IEnumerable<CorporateAction> ActionsOf(string id) => Actions.Where(action => action.Id == id);

    public bool HasNewShareCount(string id) => LineageToday(id).ShareCounts.DatesIn(Previous, date).Any();

    /// <summary>Under the id that it has once today's successions are done.</summary>
    public Security LineageToday(string id) => Market.Lineage(Market.CurrentId(id, date), date);

    /// <summary>The id under which a security had its last close: its predecessor's, if it takes over today.</summary>
    public string IdAtPreviousClose(string id)
    {
        var succession = Actions.Find(action => action.Type == ActionType.Successor && action.Other == id);
        return succession is not null && Pricing.RecentRow(Market[id], Previous) < 0 ? succession.Id : id;
    }

    /// <summary>Null where it has no share count.</summary>
    public decimal? FloatShares(string id, LocalDate on) =>
        new ShareCounting(Market.Lineage(id, on), Market, index.Calendar).FloatOn(on);

    /// <summary>The shares that a security brings when it joins; null where none join, or it has no count.</summary>
    public decimal? SharesOfJoiner(string id, LocalDate on) =>
        Rules.BetweenReviews.Additions switch
        {
            Additions.OneShare => 1,
            Additions.FloatShares => FloatShares(id, on),
            _ => null,
        };

    /// <summary>A security that joins at its recent price, with the dividends that this price still holds.</summary>
    public Holding Joiner(string id, decimal shares, decimal price) =>
        NewHolding(id, shares, price) with
        {
            DividendDue = Pricing.DividendsSinceClose(Market.Lineage(id, Previous), Previous),
        };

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

    /// <summary>Removes a holding at its latest close, unless one of today's actions states a price for it.</summary>
    public void Remove(Holding holding, string kind, string description)
    {
        if (holding.Pending == Pending.Joins || StatedExit(holding.Id) is null)
            Drop(LateCloses.Reprice(holding, changesAreMade: false), kind, description);
    }

    /// <summary>Today's delisting or bankruptcy that gives a price.</summary>
    public CorporateAction? StatedExit(string id) =>
        ActionsOf(id)
            .FirstOrDefault(action =>
                action is { Type: ActionType.Delisting or ActionType.Bankruptcy, Price: not null }
            );

    private void Apply(CorporateAction action)
    {
        if (Basket.Find(action.Id) is not { } holding)
            return;
        if (action.Type == ActionType.Dividend)
            Dividends.Add(action);
        else if (action.ChangesCapital())
            new CapitalChange(this, action, holding).Apply();
        else
            Depart(action, holding);
    }

    private void Depart(CorporateAction ending, Holding holding)
    {
        bool stays = new Departure(this, ending, holding).KeepsHolding;
        var departing = stays ? holding : LateCloses.Reprice(holding, changesAreMade: true);
        new Departure(this, ending, departing).Apply();
    }
}
