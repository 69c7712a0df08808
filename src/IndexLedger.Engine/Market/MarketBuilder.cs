using System.Runtime.InteropServices;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>Folds facts into a market. A later fact replaces an earlier one with the same key.</summary>
public sealed class MarketBuilder
{
    private readonly MarketData market = new();
    private readonly PriceColumns prices;
    private readonly Dictionary<string, MembershipLog> memberships = [];

    // Kinds that are indexed only once all their corrections are in.
    private readonly Dictionary<FactKey, Fact> unindexed = [];

    public MarketBuilder() => prices = new PriceColumns(id => SecurityOf(id).Prices);

    public MarketBuilder Add(FactSet facts)
    {
        foreach (var batch in facts.Prices)
            Add(batch);
        foreach (var fact in facts.Others)
            Set(fact);
        return this;
    }

    public void Add(PriceBatch batch) => prices.Add(batch);

    public void Add(FieldBatch batch)
    {
        int day = batch.Date.DayNumber();
        for (int row = 0; row < batch.Ids.Length; row++)
            SecurityOf(batch.Ids[row]).Fields.GetOrAdd(batch.Name).Set(day, batch.Values[row]);
    }

    public void Set(Fact fact)
    {
        int day = fact.Date.DayNumber();
        switch (fact)
        {
            case Close close:
                prices.Change(close.Date, close.Id, close);
                break;
            case FieldValue field:
                SecurityOf(field.Id).Fields.GetOrAdd(field.Name).Set(day, field.Value);
                break;
            case SecurityDetail detail:
                SecurityOf(detail.Id).Attributes.GetOrAdd(detail.Name).Set(day, detail.Value);
                break;
            case ShareCount count:
                SecurityOf(count.Id).ShareCounts.Set(day, count);
                break;
            case MemberAdded added:
                memberships.GetOrAdd(added.Universe).State(added);
                break;
            case MemberRemoved removed:
                memberships.GetOrAdd(removed.Universe).State(removed);
                break;
            default:
                unindexed[fact.Key()] = fact;
                break;
        }
    }

    public void Remove(Fact fact)
    {
        int day = fact.Date.DayNumber();
        switch (fact)
        {
            case Close close:
                prices.Change(close.Date, close.Id, close: null);
                break;
            case FieldValue field:
                SecurityOf(field.Id).Fields.GetOrAdd(field.Name).Remove(day);
                break;
            case SecurityDetail detail:
                RemoveAttribute(SecurityOf(detail.Id), detail.Name, day);
                break;
            case ShareCount count:
                SecurityOf(count.Id).ShareCounts.Remove(day);
                break;
            case MemberAdded added:
                memberships.GetOrAdd(added.Universe).Withdraw(added);
                break;
            case MemberRemoved removed:
                memberships.GetOrAdd(removed.Universe).Withdraw(removed);
                break;
            default:
                unindexed.Remove(fact.Key());
                break;
        }
    }

    /// <summary>Call once, last.</summary>
    public MarketData Build()
    {
        prices.Build();
        IndexRemainingFacts();
        IndexNewIds();
        AddUniverses();
        AddBaskets();
        AddCalendars();
        return market;
    }

    private static void RemoveAttribute(Security security, string name, int day)
    {
        var values = security.Attributes.GetOrAdd(name);
        values.Remove(day);
        if (values.IsEmpty)
            security.Attributes.Remove(name);
    }

    private static int InOrderOfApplication(CorporateAction a, CorporateAction b)
    {
        if (a.Date != b.Date)
            return a.Date.CompareTo(b.Date);
        if (a.Type != b.Type)
            return a.Type.CompareTo(b.Type);
        if (a.Id != b.Id)
            return string.CompareOrdinal(a.Id, b.Id);
        return string.CompareOrdinal(a.Key().Detail, b.Key().Detail);
    }

    private void IndexRemainingFacts()
    {
        foreach (var paid in PaidAmounts.Restate(unindexed.Values.OfType<CorporateAction>()))
            unindexed[paid.Key()] = paid;
        market.CloseSpans = unindexed.Values.OfType<CloseSpan>().ToLookup(span => span.Id);
        var countsToRestate = market.CloseSpans.SelectMany(spans => market[spans.Key].ShareCounts.Values);
        foreach (var fact in AdjustedTerms.Restate([.. OnNewShares(), .. countsToRestate]))
            Index(fact);
        foreach (var security in market.Securities)
            security.ActionList.Sort(InOrderOfApplication);
        foreach (var actions in market.ActionsByDate.Values)
            actions.Sort(InOrderOfApplication);
    }

    /// <summary>
    /// The facts still to be indexed, with every action's terms for the shares that the one before it leaves.
    /// </summary>
    private IEnumerable<Fact> OnNewShares()
    {
        var actions = unindexed.Values.OfType<CorporateAction>();
        var idsToRestate = actions.Where(action => action.Per == TermsPer.Old).Select(action => action.Id).ToHashSet();
        if (idsToRestate.Count == 0)
            return unindexed.Values;

        // Whether rights are taken up can turn on an exchange rate.
        foreach (var rate in unindexed.Values.OfType<FxRate>())
            Index(rate);

        bool NeedsRestating(Fact fact) => fact is CorporateAction action && idsToRestate.Contains(action.Id);
        var inOrder = actions.Where(NeedsRestating).Order(Comparer<CorporateAction>.Create(InOrderOfApplication));
        var restated = inOrder
            .GroupBy(action => action.Id)
            .SelectMany(ofSecurity => OldShareTerms.Restate(ofSecurity, market));
        return unindexed.Values.Where(fact => !NeedsRestating(fact)).Concat(restated);
    }

    private void IndexNewIds()
    {
        var handingOut = market
            .Securities.SelectMany(security => security.ActionList)
            .Where(action => action.Type is ActionType.SpinOff or ActionType.Successor)
            .ToList();
        handingOut.Sort(InOrderOfApplication);
        foreach (var action in handingOut)
        {
            if (action.Other is not { } newId || newId == action.Id)
                continue;
            market.ActionsByNewId.GetOrAdd(newId).Add(action);
            var predecessor = market[action.Id];
            if (action.Type == ActionType.Successor && predecessor.Attributes.Count > 0)
                Lineages.InheritAttributes(predecessor, SecurityOf(newId), action.Date);
        }
    }

    private void Index(Fact fact)
    {
        int day = fact.Date.DayNumber();
        switch (fact)
        {
            case ShareCount restated:
                Set(restated);
                break;
            case CorporateAction action:
                if (action.Type != ActionType.Dividend)
                    SecurityOf(action.Id).ActionList.Add(action);
                market.ActionsByDate.GetOrAdd(action.Date).Add(action);
                break;
            case FxRate rate:
                market.FxRates.GetOrAdd(rate.Currency).Set(day, rate);
                break;
            case InterestRate rate:
                market.InterestRates.GetOrAdd(rate.Series).Set(day, rate);
                break;
            case WithholdingRate rate:
                market.WithholdingRates.GetOrAdd(rate.Country).Set(day, rate);
                break;
        }
    }

    // Each universe and calendar is put together when it is first asked for.
    private void AddUniverses()
    {
        foreach (var (name, log) in memberships)
        {
            if (log.HasMembers)
                market.Universes[name] = new Lazy<Universe>(() => new Universe(log.Spells()));
        }
    }

    /// <summary>A basket is a universe too, unless a list of members has its name.</summary>
    private void AddBaskets()
    {
        foreach (var baskets in unindexed.Values.OfType<SuppliedBasket>().GroupBy(basket => basket.Name))
        {
            var series = new BasketSeries(baskets);
            market.Baskets[baskets.Key] = series;
            market.Universes.TryAdd(baskets.Key, new Lazy<Universe>(() => series.Universe));
        }
    }

    private void AddCalendars()
    {
        var closures = unindexed.Values.OfType<Closure>().ToLookup(closure => closure.Calendar);
        foreach (var spans in unindexed.Values.OfType<CalendarSpan>().GroupBy(span => span.Calendar))
        {
            string name = spans.Key;
            market.Calendars[name] = new Lazy<TradingCalendar>(() => new TradingCalendar(name, spans, closures[name]));
        }
    }

    private Security SecurityOf(string id)
    {
        ref var security = ref CollectionsMarshal.GetValueRefOrAddDefault(market.SecuritiesById, id, out _);
        security ??= new Security(id);
        return security;
    }
}
