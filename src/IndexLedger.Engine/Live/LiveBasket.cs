using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Live;

internal enum LiveStatus
{
    Live,
    Partial,
    Stale,
}

/// <summary>An indicative price return.</summary>
/// <param name="Priced">The share of the opening weight that has had a tick that day.</param>
/// <param name="Fresh">The share that has had one lately.</param>
internal readonly record struct LiveValue(decimal Level, LiveStatus Status, decimal Priced, decimal Fresh);

/// <summary>Values an index at the quotes of a tape.</summary>
internal sealed class LiveBasket
{
    private const decimal ShareStep = 0.0001m;

    private readonly LiveOpen open;
    private readonly Quote[] prices;
    private readonly double[] openingValues;
    private readonly Dictionary<string, (Quote PerUsd, Quote InUsd)> rates;
    private readonly string[] otherCurrencies;

    public LiveBasket(LiveOpen open, Tape tape)
    {
        this.open = open;
        prices = Array.ConvertAll(open.Prices, terms => tape[terms]);
        openingValues = Array.ConvertAll(open.Holdings, holding => Math.Abs((double)holding.Value()));
        rates = open.Rates.ToDictionary(rate => rate.Currency, rate => (tape[rate.PerUsd], tape[rate.InUsd]));
        otherCurrencies = [.. open.Holdings.Select(holding => holding.Currency).Except([open.Currency])];
    }

    /// <param name="time">That to which the tape has advanced.</param>
    /// <returns>Null before a constituent's first tick, long after the last, and once the day is over.</returns>
    public LiveValue? At(Instant time)
    {
        var rules = open.Rules;
        long freshFrom = (time - Duration.FromSeconds(rules.StaleAfterSeconds)).ToUnixTimeTicks();
        long lastTick = Quote.Never;
        double whole = 0;
        double priced = 0;
        double fresh = 0;
        for (int place = 0; place < prices.Length; place++)
        {
            var quote = prices[place];
            lastTick = Math.Max(lastTick, quote.Time);
            whole += openingValues[place];
            priced += quote.HasTicked ? openingValues[place] : 0;
            fresh += quote.Time >= freshFrom ? openingValues[place] : 0;
        }

        long quietFrom = (time - Duration.FromMinutes(rules.StopAfterMinutes)).ToUnixTimeTicks();
        if (lastTick < quietFrom || priced == 0 || !open.Day.Contains(time))
            return null;

        decimal pricedShare = Share(priced, whole);
        var status = pricedShare < rules.PricedWeight ? LiveStatus.Partial : LiveStatus.Live;
        if (Share(fresh, priced) < rules.FreshWeight)
            status = LiveStatus.Stale;
        return new LiveValue(
            IndexFormulas.PriceReturn(Value(), open.Divisor),
            status,
            pricedShare,
            Share(fresh, whole)
        );
    }

    /// <summary>Rounded down, so that only the whole is 1.</summary>
    private static decimal Share(double part, double whole) =>
        part == whole ? 1 : Math.Min(Math.Round((decimal)(part / whole), 4, MidpointRounding.ToZero), 1 - ShareStep);

    private decimal Value()
    {
        var liveRates = otherCurrencies.Length > 0 ? LiveRates() : null;
        decimal value = open.Cash;
        for (int place = 0; place < prices.Length; place++)
        {
            ref readonly var holding = ref open.Holdings[place];
            decimal fx = liveRates?.GetValueOrDefault(holding.Currency, holding.Fx) ?? holding.Fx;
            decimal inOwnCurrency = holding.Shares * prices[place].Price;
            value += fx == 1 ? inOwnCurrency : inOwnCurrency * fx;
        }
        return value;
    }

    /// <summary>Into the index currency, for those currencies of which either leg has ticked.</summary>
    private Dictionary<string, decimal> LiveRates() =>
        otherCurrencies
            .Where(code => HasTicked(code) || HasTicked(open.Currency))
            .ToDictionary(code => code, code => Currencies.CrossRate(code, open.Currency, PerUsd));

    private bool HasTicked(string code) =>
        rates.TryGetValue(Currencies.Unit(code).Major, out var rate) && (rate.PerUsd.HasTicked || rate.InUsd.HasTicked);

    private decimal PerUsd(string code)
    {
        var (perUsd, inUsd) = rates[code];
        return inUsd.Time > perUsd.Time ? 1 / inUsd.Price : perUsd.Price;
    }
}
