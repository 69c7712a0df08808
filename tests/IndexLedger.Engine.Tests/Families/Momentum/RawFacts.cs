using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Tests.Families.Momentum;

/// <summary>Caps and liquidity straight from the facts, with none of the engine's code.</summary>
internal sealed class RawFacts(FactSet facts)
{
    private readonly ILookup<string, Close> closes = facts
        .Prices.SelectMany(batch => batch.Facts())
        .ToLookup(close => close.Id);
    private readonly ILookup<string, ShareCount> counts = facts.Others.OfType<ShareCount>().ToLookup(count => count.Id);
    private readonly ILookup<string, CorporateAction> actions = facts
        .Others.OfType<CorporateAction>()
        .ToLookup(action => action.Id);
    private readonly ILookup<string, FxRate> rates = facts.Others.OfType<FxRate>().ToLookup(rate => rate.Currency);
    private readonly ILookup<string, MemberAdded> additions = facts
        .Others.OfType<MemberAdded>()
        .ToLookup(added => added.Universe);
    private readonly Dictionary<(string, string, LocalDate), LocalDate> removals = facts
        .Others.OfType<MemberRemoved>()
        .ToDictionary(gone => (gone.Universe, gone.Id, gone.Added), gone => gone.Date);
    private readonly Dictionary<(string, string), string> details = facts
        .Others.OfType<SecurityDetail>()
        .ToDictionary(detail => (detail.Id, detail.Name), detail => detail.Value);

    public string Detail(string id, string name) => details[(id, name)];

    public HashSet<string> Members(IEnumerable<string> universes, LocalDate date) =>
        [
            .. universes
                .SelectMany(universe => additions[universe])
                .Where(added =>
                    added.Date <= date
                    && date < removals.GetValueOrDefault((added.Universe, added.Id, added.Date), LocalDate.MaxIsoValue)
                )
                .Select(added => added.Id),
        ];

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
        decimal splits = actions[id]
            .Where(action => count.Date < action.Date && action.Date <= date)
            .Aggregate(1m, (product, action) => product
                * action.Type switch
                {
                    ActionType.Split => action.Ratio ?? 0,
                    ActionType.StockDividend => 1 + action.Ratio ?? 0,
                    _ => 1,
                });
        return (double)(count.Shares * splits * count.FreeFloat) * price / PerUsd(Detail(id, "currency"), date);
    }

    /// <summary>Each day's, in dollars, in ascending order.</summary>
    public double[] ValuesTraded(string id, LocalDate date, int months)
    {
        var after = date.PlusMonths(-months);
        double perUsd = PerUsd(Detail(id, "currency"), date);
        return
        [
            .. closes[id]
                .Where(close => after < close.Date && close.Date <= date)
                .Select(close => (double)(close.Price * close.Volume ?? 0) / perUsd)
                .Order(),
        ];
    }

    public double Mdvt(string id, LocalDate date) =>
        ValuesTraded(id, date, 6) is var values ? (values[values.Length / 2] + values[(values.Length - 1) / 2]) / 2 : 0;
}
