using System.Runtime.InteropServices;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>Folds facts into a market. A later fact replaces an earlier one with the same key.</summary>
public sealed class MarketBuilder
{
    private readonly MarketData market = new();

    // Kinds that are indexed only once all their corrections are in.
    private readonly Dictionary<FactKey, Fact> unindexed = [];

    private readonly PriceColumns prices;

    public MarketBuilder() => prices = new(id => SecurityOf(id).Prices);

    public MarketBuilder Add(FactSet facts)
    {
        foreach (var batch in facts.Prices) Add(batch);
        foreach (var fact in facts.Others) Set(fact);
        return this;
    }

    public void Add(PriceBatch batch) => prices.Add(batch);

    public void Add(FieldBatch batch)
    {
        int day = batch.Date.DayNumber();
        for (int row = 0; row < batch.Ids.Length; row++) Entry(SecurityOf(batch.Ids[row]).Fields, batch.Name).Set(day, batch.Values[row]);
    }

    public void Set(Fact fact)
    {
        switch (fact)
        {
            case Close close: prices.Change(close.Date, close.Id, close); break;
            case FieldValue field: Entry(SecurityOf(field.Id).Fields, field.Name).Set(field.Date.DayNumber(), field.Value); break;
            default: unindexed[fact.Key()] = fact; break;
        }
    }

    public void Remove(Fact fact)
    {
        switch (fact)
        {
            case Close close: prices.Change(close.Date, close.Id, null); break;
            case FieldValue field: Entry(SecurityOf(field.Id).Fields, field.Name).Remove(field.Date.DayNumber()); break;
            default: unindexed.Remove(fact.Key()); break;
        }
    }

    /// <summary>Call once, last.</summary>
    public MarketData Build()
    {
        prices.Build();
        foreach (var fact in AdjustedTerms.Restate(unindexed.Values)) Index(fact);
        market.CloseSpans = unindexed.Values.OfType<CloseSpan>().ToLookup(span => span.Id);
        foreach (var security in market.Securities) security.ActionList.Sort(InOrderOfApplication);
        foreach (var actions in market.ActionsByDate.Values) actions.Sort(InOrderOfApplication);

        foreach (var members in unindexed.Values.OfType<MemberAdded>().GroupBy(added => added.Universe))
            market.Universes[members.Key] = new Universe([.. members.Select(SpellOf)]);

        var closures = unindexed.Values.OfType<Closure>().ToLookup(closure => closure.Calendar);
        foreach (var spans in unindexed.Values.OfType<CalendarSpan>().GroupBy(span => span.Calendar))
            market.Calendars[spans.Key] = new(() => new TradingCalendar(spans.Key, spans, closures[spans.Key]));
        return market;
    }

    private void Index(Fact fact)
    {
        int day = fact.Date.DayNumber();
        switch (fact)
        {
            case SecurityDetail detail:
                Entry(SecurityOf(detail.Id).Attributes, detail.Name).Set(day, detail.Value);
                Entry(market.ChangesByDate, detail.Date).Add(detail.Id);
                break;
            case ShareCount count:
                SecurityOf(count.Id).ShareCounts.Set(day, count);
                Entry(market.ChangesByDate, count.Date).Add(count.Id);
                break;
            case CorporateAction action:
                if (action.Type != ActionType.Dividend) SecurityOf(action.Id).ActionList.Add(action);
                Entry(market.ActionsByDate, action.Date).Add(action);
                break;
            case FxRate rate: Entry(market.FxRates, rate.Currency).Set(day, rate); break;
            case InterestRate rate: Entry(market.InterestRates, rate.Series).Set(day, rate); break;
            case WithholdingRate rate: Entry(market.WithholdingRates, rate.Country).Set(day, rate); break;
        }
    }

    private Spell SpellOf(MemberAdded added) =>
        new(added.Id, added.Date, unindexed.GetValueOrDefault(new MemberRemoved(added.Date, added.Universe, added.Id, added.Date).Key())?.Date);

    private static int InOrderOfApplication(CorporateAction a, CorporateAction b) =>
        a.Date != b.Date ? a.Date.CompareTo(b.Date)
        : a.Type != b.Type ? a.Type.CompareTo(b.Type)
        : a.Id != b.Id ? string.CompareOrdinal(a.Id, b.Id)
        : string.CompareOrdinal(a.Key().Detail, b.Key().Detail);

    private Security SecurityOf(string id) => CollectionsMarshal.GetValueRefOrAddDefault(market.SecuritiesById, id, out _) ??= new Security(id);

    private static TValue Entry<TKey, TValue>(Dictionary<TKey, TValue> entries, TKey key) where TKey : notnull where TValue : class, new() =>
        CollectionsMarshal.GetValueRefOrAddDefault(entries, key, out _) ??= new TValue();
}
