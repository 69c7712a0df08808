using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Live;

/// <summary>A currency against the US dollar, which may tick either way round: as USDJPY, or as JPYUSD.</summary>
internal sealed record RateTerms(string Currency, QuoteTerms PerUsd, QuoteTerms InUsd);

/// <summary>An index at a day's open, with the quotes that will move it.</summary>
internal sealed class LiveOpen
{
    private const string Dollar = "USD";

    public LiveOpen(IndexDay morning, Pricing pricing, LiveRules rules)
    {
        var state = morning.AtOpen();
        Date = morning.Date;
        Rules = rules;
        Currency = pricing.Currency;
        Cash = state.Basket.Cash;
        Divisor = state.Divisor;
        Holdings = [.. state.Basket.Constituents()];
        Prices = Array.ConvertAll(Holdings, holding => new QuoteTerms(
            holding.Id,
            holding.Price,
            rules.WildMove,
            DayIn(ZoneOf(holding.Id, pricing))
        ));

        Interval[] days = [DayIn(pricing.Calendar.Zone), .. Prices.Select(price => price.Day)];
        Day = new Interval(days.Min(day => day.Start), days.Max(day => day.End));
        Rates = [.. CurrenciesCrossed().Select(code => RateOf(code, pricing.Fx(Dollar, code, morning.Before.Date)))];
    }

    public LocalDate Date { get; }
    public LiveRules Rules { get; }
    public string Currency { get; }
    public decimal Cash { get; }
    public decimal Divisor { get; }
    public Holding[] Holdings { get; }

    /// <summary>In the order of the holdings.</summary>
    public QuoteTerms[] Prices { get; }
    public RateTerms[] Rates { get; }

    /// <summary>From when the date begins at the first of its exchanges until it ends at the last.</summary>
    public Interval Day { get; }

    public IEnumerable<QuoteTerms> Quotes => Prices.Concat(Rates.SelectMany(rate => new[] { rate.PerUsd, rate.InUsd }));

    private IEnumerable<string> CurrenciesCrossed()
    {
        var majors = Holdings.Select(holding => holding.Currency).Append(Currency);
        var distinct = majors.Select(code => Currencies.Unit(code).Major).Distinct().ToList();
        return distinct.Count > 1 ? distinct.Where(code => code != Dollar) : [];
    }

    private RateTerms RateOf(string code, decimal perUsd) =>
        new(
            code,
            PerUsd: new QuoteTerms(Dollar + code, perUsd, Rules.WildRateMove, Day),
            InUsd: new QuoteTerms(code + Dollar, Precision.Price(1 / perUsd), Rules.WildRateMove, Day)
        );

    private DateTimeZone ZoneOf(string id, Pricing pricing)
    {
        string exchange = pricing.Market[id].Attribute("exchange", Date) ?? "";
        return (pricing.Market.FindCalendar(exchange) ?? pricing.Calendar).Zone;
    }

    private Interval DayIn(DateTimeZone zone) =>
        new(Date.AtStartOfDayInZone(zone).ToInstant(), Date.PlusDays(1).AtStartOfDayInZone(zone).ToInstant());
}
