using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>A market as one index reads it: ages count in its trading days, and money is in its currency.</summary>
public sealed class Pricing(MarketData market, TradingCalendar calendar, string currency)
{
    /// <summary>How many trading days old a close or a rate may be.</summary>
    public const int RecentDays = 10;

    /// <summary>How far back the price of a security outside the basket is sought, for a spin-off or a merger.</summary>
    public const int LastCloseDays = 60;

    public MarketData Market => market;
    public TradingCalendar Calendar => calendar;
    public string Currency => currency;

    /// <summary>A security with no currency of its own is in the index's.</summary>
    public string CurrencyOf(Security security, LocalDate date) => security.Attribute("currency", date) ?? currency;

    /// <summary>Units of the index currency for one unit of <paramref name="from"/>.</summary>
    public decimal Fx(string from, LocalDate date) => Fx(from, currency, date);

    public decimal Fx(string from, string to, LocalDate date) => Cross(from, to, code => RateOf(code, date).PerUsd);

    /// <summary>As <see cref="Fx(string, string, LocalDate)"/>, one month forward.</summary>
    public decimal Forward(string from, string to, LocalDate date) =>
        Cross(from, to, code =>
            RateOf(code, date) is var rate && rate.Forward is { } forward
                ? forward
                : throw new RefusalException(
                    $"The {code} rate of {rate.Date:R} has no one-month forward, which a hedge needs on {date:R}. Import it in the column forward_1m."
                )
        );

    public decimal InterestRate(string series, LocalDate date) =>
        Recent(market.InterestRates, series, date, "rate", "date, series, value").Value;

    public decimal? FindInterestRate(string series, LocalDate date) =>
        market.InterestRates.GetValueOrDefault(series)?.On(date) is { } rate && IsRecent(rate.Date, date)
            ? rate.Value
            : null;

    public decimal? Withholding(string country, LocalDate date) =>
        market.WithholdingRates.GetValueOrDefault(country)?.On(date)?.Rate;

    /// <summary>The row of the close on <paramref name="date"/> or on the ten trading days before it, or -1.</summary>
    public int RecentRow(Security security, LocalDate date)
    {
        int row = security.Prices.LastThrough(date.DayNumber());
        return row >= 0 && IsRecent(security.Prices.DateAt(row), date) ? row : -1;
    }

    /// <summary>The recent close, adjusted for the capital changes since.</summary>
    public decimal? RecentPrice(Security security, LocalDate date) =>
        RecentRow(security, date) is >= 0 and var row ? Carry(security, row, date) : null;

    /// <summary>The last close before <paramref name="date"/>, on the terms of that day's open.</summary>
    public decimal? OpeningPrice(Security security, LocalDate date) =>
        LastRowBefore(security, date) is >= 0 and var row ? Carry(security, row, date) : null;

    /// <summary>Adjusted closes from row <paramref name="first"/> through row <paramref name="last"/>, on the terms of the last.</summary>
    public double[] AdjustedCloses(Security security, int first, int last)
    {
        var prices = security.Prices;
        var closes = new double[last - first + 1];
        for (int row = first; row <= last; row++)
            closes[row - first] = prices.CloseAt(row).ToDouble();

        int adjusted = -1;
        foreach (var action in security.Actions)
        {
            if (!action.ChangesCapital())
                continue;
            int before = prices.LastThrough(action.Date.DayNumber() - 1);
            if (before < first || before >= last || before == adjusted)
                continue;
            adjusted = before;
            double factor =
                (double)Carry(security, before, prices.DateAt(before + 1)) / prices.CloseAt(before).ToDouble();
            for (int row = first; row <= before; row++)
                closes[row - first] *= factor;
        }
        return closes;
    }

    /// <summary>The price that a capital change leaves, from the <paramref name="price"/> before it.</summary>
    public decimal PriceAfter(CorporateAction action, decimal price)
    {
        decimal ratio = action.Ratio ?? 0;
        decimal after = action.Type switch
        {
            ActionType.Split or ActionType.StockDividend => price / (action.SplitRatio() ?? 1),
            ActionType.SpecialDividend => price - InOwnCurrency(action, action.Amount ?? 0),
            ActionType.SpinOff => price - SpinOffValue(action),
            ActionType.Rights when InOwnCurrency(action, action.Price ?? 0) is var cost && cost < price => (
                price + (ratio * cost)
            ) / (1 + ratio),
            _ => price,
        };
        return after > 0 || price == 0
            ? Precision.Price(Math.Max(after, 0))
            : throw new RefusalException(
                $"After {action.Topic()} ({action.Statement()}), nothing is left of its price of {Words.Number(price)}. Correct the action or the close before it."
            );
    }

    /// <summary>An amount of an action, in the currency of its security, at the rates before the ex-date.</summary>
    public decimal InOwnCurrency(CorporateAction action, decimal amount) =>
        action.Currency is { } given
            ? amount * Fx(given, CurrencyOf(market[action.Id], action.Date), action.Date.PlusDays(-1))
            : amount;

    /// <summary>What a spin-off hands out for one share of the parent, in the parent's currency.</summary>
    public decimal SpinOffValue(CorporateAction action) =>
        FindSpinOffValue(action)
        ?? throw new RefusalException(
            $"The value of {action.Topic()} is unknown: it has no price, and {action.Other} has no close in the {LastCloseDays} days before. "
                + "Import the action again with a price."
        );

    public decimal? FindSpinOffValue(CorporateAction action)
    {
        if (action.Price is { } price)
            return action.Ratio * InOwnCurrency(action, price);
        var child = market[action.Other ?? ""];
        int row = LastRowBefore(child, action.Date);
        if (row < 0)
            return null;
        decimal fx = Fx(
            CurrencyOf(child, action.Date),
            CurrencyOf(market[action.Id], action.Date),
            action.Date.PlusDays(-1)
        );
        return action.Ratio * child.Prices.CloseAt(row).ToDecimal() * fx;
    }

    private static int LastRowBefore(Security security, LocalDate date)
    {
        int day = date.DayNumber();
        int row = security.Prices.LastThrough(day - 1);
        return row >= 0 && day - security.Prices.DayAt(row) <= LastCloseDays ? row : -1;
    }

    private decimal Carry(Security security, int row, LocalDate through)
    {
        decimal price = security.Prices.CloseAt(row).ToDecimal();
        var closed = security.Prices.DateAt(row);
        if (closed == through)
            return price;
        if (security.Attributes.GetValueOrDefault("currency")?.DatesIn(closed, through).Any() == true)
            price = Precision.Price(price * Fx(CurrencyOf(security, closed), CurrencyOf(security, through), closed));
        foreach (var action in security.Actions)
        {
            if (action.Date > closed && action.Date <= through)
                price = PriceAfter(action, price);
        }
        return price;
    }

    private static decimal Cross(string from, string to, Func<string, decimal> perUsd)
    {
        if (from == to)
            return 1;
        var (source, target) = (Currencies.Unit(from), Currencies.Unit(to));
        decimal units = target.PerMajor / source.PerMajor;
        return source.Major == target.Major
            ? units
            : Precision.Price(units * PerUsd(target.Major) / PerUsd(source.Major));

        decimal PerUsd(string code) => code == "USD" ? 1 : perUsd(code);
    }

    private FxRate RateOf(string code, LocalDate date) =>
        Recent(market.FxRates, code, date, "exchange rate", "date, currency, per_usd");

    private T Recent<T>(
        Dictionary<string, Timeline<T>> series,
        string name,
        LocalDate date,
        string what,
        string columns
    )
        where T : Fact
    {
        var latest = series.GetValueOrDefault(name)?.On(date);
        if (latest is not null && IsRecent(latest.Date, date))
            return latest;
        string found = latest is null
            ? "none is recorded"
            : $"the last is of {latest.Date:R}, over {RecentDays} trading days before";
        throw new RefusalException($"The {what} {name} is needed on {date:R}, and {found}. Import it ({columns}).");
    }

    private bool IsRecent(LocalDate dated, LocalDate date) =>
        !calendar.HasMoreThan(RecentDays, from: dated, before: date);
}
