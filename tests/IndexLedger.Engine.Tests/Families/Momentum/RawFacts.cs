using System.Collections.Concurrent;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Tests.Families.Momentum;

/// <summary>Caps and liquidity straight from the facts, with none of the engine's code.</summary>
internal sealed class RawFacts
{
    private readonly ILookup<string, Close> closes;
    private readonly ILookup<string, ShareCount> counts;
    private readonly ILookup<string, CorporateAction> actions;
    private readonly ILookup<string, FxRate> rates;
    private readonly ILookup<string, MemberAdded> additions;
    private readonly ILookup<string?, string> predecessors;
    private readonly ConcurrentDictionary<string, HashSet<LocalDate>> openDays = [];
    private readonly Dictionary<(string Universe, string Id, LocalDate Added), LocalDate> removals = [];
    private readonly Dictionary<(string Id, string Name), string> details = [];

    public RawFacts(FactSet facts)
    {
        closes = facts.Prices.SelectMany(batch => batch.Facts()).ToLookup(close => close.Id);
        counts = facts.Others.OfType<ShareCount>().ToLookup(count => count.Id);
        actions = facts.Others.OfType<CorporateAction>().ToLookup(action => action.Id);
        rates = facts.Others.OfType<FxRate>().ToLookup(rate => rate.Currency);
        additions = facts.Others.OfType<MemberAdded>().ToLookup(added => added.Universe);
        var successions = facts.Others.OfType<CorporateAction>().Where(action => action.Type == ActionType.Successor);
        predecessors = successions.ToLookup(action => action.Other, action => action.Id);
        foreach (var removal in facts.Others.OfType<MemberRemoved>())
            removals.Add((removal.Universe, removal.Id, removal.Added), removal.Date);
        foreach (var detail in facts.Others.OfType<SecurityDetail>())
            details.Add((detail.Id, detail.Name), detail.Value);
    }

    public string Detail(string id, string name) => details[(id, name)];

    public HashSet<string> Members(IEnumerable<string> universes, LocalDate date)
    {
        HashSet<string> members = [];
        foreach (var added in universes.SelectMany(universe => additions[universe]))
        {
            var removed = removals.GetValueOrDefault((added.Universe, added.Id, added.Date), LocalDate.MaxIsoValue);
            if (added.Date <= date && date < removed)
                members.Add(added.Id);
        }

        return members;
    }

    public double PerUsd(string currency, LocalDate date) =>
        currency switch
        {
            "USD" => 1,
            "GBX" => 100 * PerUsd("GBP", date),
            "ZAC" => 100 * PerUsd("ZAR", date),
            _ => (double)rates[currency].Last(rate => rate.Date <= date).PerUsd,
        };

    /// <summary>In dollars.</summary>
    public double FloatCap(string id, double price, LocalDate date)
    {
        var count = counts[id].Last(record => record.Date <= date);
        decimal splitFactor = 1;
        foreach (var action in actions[id].Where(action => count.Date < action.Date && action.Date <= date))
            splitFactor *= ShareFactor(action);
        double floatShares = (double)(count.Shares * splitFactor * count.FreeFloat);
        return floatShares * price / PerUsd(Detail(id, "currency"), date);
    }

    /// <summary>Each day's since it listed, in dollars, in ascending order. A day with no close counts as 0.</summary>
    public double[] ValuesTraded(string id, LocalDate date, int months)
    {
        var after = date.PlusMonths(-months);
        double perUsd = PerUsd(Detail(id, "currency"), date);
        var own = ClosesOf(id).ToDictionary(close => close.Date, close => (double)(close.Price * (close.Volume ?? 0)));
        var listed = own.Keys.Min();
        var days = OpenDays(Detail(id, "exchange")).Where(day => after < day && listed <= day && day <= date);
        return [.. days.Select(day => own.GetValueOrDefault(day) / perUsd).Order()];
    }

    /// <summary>The median daily value traded over six months, in dollars.</summary>
    public double Mdvt(string id, LocalDate date)
    {
        double[] values = ValuesTraded(id, date, months: 6);
        return (values[values.Length / 2] + values[(values.Length - 1) / 2]) / 2;
    }

    private static decimal ShareFactor(CorporateAction action) =>
        action.Type switch
        {
            ActionType.Split => action.Ratio ?? 0,
            ActionType.StockDividend => (1 + action.Ratio) ?? 0,
            _ => 1,
        };

    /// <summary>With those of the ids that it succeeded.</summary>
    private IEnumerable<Close> ClosesOf(string id) => predecessors[id].SelectMany(ClosesOf).Concat(closes[id]);

    private HashSet<LocalDate> OpenDays(string exchange) => openDays.GetOrAdd(exchange, _ =>
        {
            var listedThere = closes.Where(ofSecurity => Detail(ofSecurity.Key, "exchange") == exchange);
            return [.. listedThere.SelectMany(ofSecurity => ofSecurity).Select(close => close.Date)];
        });
}
