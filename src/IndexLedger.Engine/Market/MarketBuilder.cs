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

    // A universe is put together when it is first asked for, from what was stated and withdrawn, in order.
    private readonly Dictionary<string, List<(Fact Fact, bool Holds)>> memberships = [];

    private readonly PriceColumns prices;

    public MarketBuilder() => prices = new(id => SecurityOf(id).Prices);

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
            Entry(SecurityOf(batch.Ids[row]).Fields, batch.Name).Set(day, batch.Values[row]);
    }

    public void Set(Fact fact)
    {
        switch (fact)
        {
            case Close close:
                prices.Change(close.Date, close.Id, close);
                break;
            case FieldValue field:
                Entry(SecurityOf(field.Id).Fields, field.Name).Set(field.Date.DayNumber(), field.Value);
                break;
            case SecurityDetail detail:
                Entry(SecurityOf(detail.Id).Attributes, detail.Name).Set(detail.Date.DayNumber(), detail.Value);
                break;
            case ShareCount count:
                SecurityOf(count.Id).ShareCounts.Set(count.Date.DayNumber(), count);
                break;
            case MemberAdded or MemberRemoved:
                Entry(memberships, UniverseOf(fact)).Add((fact, true));
                break;
            default:
                unindexed[fact.Key()] = fact;
                break;
        }
    }

    public void Remove(Fact fact)
    {
        switch (fact)
        {
            case Close close:
                prices.Change(close.Date, close.Id, null);
                break;
            case FieldValue field:
                Entry(SecurityOf(field.Id).Fields, field.Name).Remove(field.Date.DayNumber());
                break;
            case SecurityDetail detail:
                var attributes = SecurityOf(detail.Id).Attributes;
                Entry(attributes, detail.Name).Remove(detail.Date.DayNumber());
                if (attributes[detail.Name].IsEmpty)
                    attributes.Remove(detail.Name);
                break;
            case ShareCount count:
                SecurityOf(count.Id).ShareCounts.Remove(count.Date.DayNumber());
                break;
            case MemberAdded or MemberRemoved:
                Entry(memberships, UniverseOf(fact)).Add((fact, false));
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
        market.CloseSpans = unindexed.Values.OfType<CloseSpan>().ToLookup(span => span.Id);
        foreach (
            var fact in AdjustedTerms.Restate([
                .. unindexed.Values,
                .. market.CloseSpans.SelectMany(spans => market[spans.Key].ShareCounts.Values),
            ])
        )
        {
            Index(fact);
        }

        foreach (var security in market.Securities)
            security.ActionList.Sort(InOrderOfApplication);
        foreach (var actions in market.ActionsByDate.Values)
            actions.Sort(InOrderOfApplication);

        foreach (var (name, changes) in memberships)
        {
            // A universe whose every member was withdrawn is none.
            if (
                changes.TrueForAll(change => change.Holds)
                    ? changes.Exists(change => change.Fact is MemberAdded)
                    : SpellsOf(changes).Any()
            )
            {
                market.Universes[name] = new(() => new Universe(SpellsOf(changes)));
            }
        }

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
            case ShareCount restated:
                Set(restated);
                break;
            case CorporateAction action:
                if (action.Type != ActionType.Dividend)
                    SecurityOf(action.Id).ActionList.Add(action);
                Entry(market.ActionsByDate, action.Date).Add(action);
                break;
            case FxRate rate:
                Entry(market.FxRates, rate.Currency).Set(day, rate);
                break;
            case InterestRate rate:
                Entry(market.InterestRates, rate.Series).Set(day, rate);
                break;
            case WithholdingRate rate:
                Entry(market.WithholdingRates, rate.Country).Set(day, rate);
                break;
        }
    }

    private static string UniverseOf(Fact membership) =>
        (membership as MemberAdded)?.Universe ?? ((MemberRemoved)membership).Universe;

    private static IEnumerable<Spell> SpellsOf(List<(Fact Fact, bool Holds)> changes)
    {
        Dictionary<(string Id, LocalDate Added), (bool Began, LocalDate? Ended)> spells = new(changes.Count);
        foreach (var (fact, holds) in changes)
        {
            if (fact is MemberAdded added)
                CollectionsMarshal.GetValueRefOrAddDefault(spells, (added.Id, added.Date), out _).Began = holds;
            if (fact is MemberRemoved removed)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(spells, (removed.Id, removed.Added), out _).Ended = holds
                    ? removed.Date
                    : null;
            }
        }
        return spells
            .Where(spell => spell.Value.Began)
            .Select(spell => new Spell(spell.Key.Id, spell.Key.Added, spell.Value.Ended));
    }

    private static int InOrderOfApplication(CorporateAction a, CorporateAction b) =>
        a.Date != b.Date ? a.Date.CompareTo(b.Date)
        : a.Type != b.Type ? a.Type.CompareTo(b.Type)
        : a.Id != b.Id ? string.CompareOrdinal(a.Id, b.Id)
        : string.CompareOrdinal(a.Key().Detail, b.Key().Detail);

    private Security SecurityOf(string id) =>
        CollectionsMarshal.GetValueRefOrAddDefault(market.SecuritiesById, id, out _) ??= new Security(id);

    private static TValue Entry<TKey, TValue>(Dictionary<TKey, TValue> entries, TKey key)
        where TKey : notnull
        where TValue : class, new() => CollectionsMarshal.GetValueRefOrAddDefault(entries, key, out _) ??= new TValue();
}
