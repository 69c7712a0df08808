using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Levels;

/// <summary>Prices a basket at a close, and works out the day's dividends.</summary>
internal static class Marking
{
    /// <param name="writeOff">True at the close of a review, where a holding that never traded again is worth nothing.</param>
    public static Marks At(IndexContext index, Basket basket, LocalDate date, bool writeOff = false)
    {
        int day = date.DayNumber();
        var prices = new decimal[basket.Holdings.Length];
        SortedDictionary<string, decimal> rates = new(StringComparer.Ordinal);
        List<string> carried = [];
        for (int at = 0; at < prices.Length; at++)
        {
            ref readonly var holding = ref basket.Holdings[at];
            if (holding.Pending == Pending.Joins)
                continue;
            var series = index.Market[holding.Id].Prices;
            int row = series.Find(day);
            prices[at] =
                row >= 0 ? series.CloseAt(row).ToDecimal()
                : writeOff && holding.Pending == Pending.LeavesOrWrittenOff ? 0
                : holding.Price;
            if (row < 0)
                carried.Add(holding.Id);
            if (holding.Currency != index.Pricing.Currency && !rates.ContainsKey(holding.Currency))
                rates[holding.Currency] = index.Pricing.Fx(holding.Currency, date);
        }
        return new(new(prices), rates.Count > 0 ? rates : null, carried.Count > 0 ? [.. carried] : null);
    }

    /// <summary>Stops a day on which no constituent has a close, unless their own markets are known to be shut.</summary>
    public static void RequireACloseFor(IndexContext index, Basket basket, Marks marks, LocalDate date)
    {
        if ((marks.Carried?.Length ?? 0) < basket.Constituents().Count())
            return;
        var markets = basket
            .Constituents()
            .Select(holding => index.Market[holding.Id].Attribute("exchange", date))
            .Distinct()
            .Select(exchange => index.Market.FindCalendar(exchange ?? ""))
            .Where(calendar => calendar?.Knows(date) == true)
            .ToList();
        if (markets.Count > 0 && markets.All(calendar => calendar?.IsOpen(date) == false))
            return;
        throw new NoCloseException(
            date,
            index.Calendar.Name,
            pricesEnd: !basket.Holdings.Any(holding => index.Market[holding.Id].TradedIn(date, Dates.End))
        );
    }

    /// <param name="basket">Priced at the day's close.</param>
    public static (DividendPaid[] Paid, IEnumerable<NoticeGiven> Notices) Dividends(
        IndexContext index,
        Basket basket,
        decimal divisor,
        LocalDate date,
        IEnumerable<CorporateAction> actions
    )
    {
        List<DividendPaid> dividends = [];
        SortedSet<string> untaxed = new(StringComparer.Ordinal);
        foreach (var action in actions)
        {
            if (basket.Find(action.Id) is not { } holding)
                continue;
            decimal amount = Precision.Price(
                (action.Amount ?? 0) * (action.Currency is { } currency ? index.Pricing.Fx(currency, date) : holding.Fx)
            );
            string? country = index.Market[action.Id].Attribute("country", date);
            decimal? rate = country is null ? null : index.Pricing.Withholding(country, date);
            if (rate is null)
                untaxed.Add(country ?? "securities with no country");
            decimal points = holding.Shares * amount / divisor;
            dividends.Add(
                new(action.Id, amount, new(Precision.Level(points), Precision.Level(points * (1 - (rate ?? 0)))))
            );
        }
        return (
            [.. dividends],
            untaxed.Select(country => new NoticeGiven(
                date,
                NoticeKind.MissingInput,
                $"No withholding rate for {country}: net return takes those dividends untaxed."
            ))
        );
    }
}
