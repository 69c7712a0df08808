using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Context;
using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Levels;

/// <summary>Prices a basket at a close.</summary>
internal static class Marking
{
    /// <param name="writeOff">True at a review's close, where a holding that never traded again is worth 0.</param>
    public static Marks At(IndexContext index, Basket basket, LocalDate date, bool writeOff = false)
    {
        int day = date.DayNumber();
        var prices = new decimal[basket.Holdings.Length];
        SortedDictionary<string, decimal> rates = new(StringComparer.Ordinal);
        List<string> carried = [];
        for (int place = 0; place < prices.Length; place++)
        {
            ref readonly var holding = ref basket.Holdings[place];
            if (holding.Pending == Pending.Joins)
                continue;

            var closes = index.Market[holding.Id].Prices;
            int row = closes.Find(day);
            if (row >= 0)
            {
                prices[place] = closes.CloseAt(row).ToDecimal();
            }
            else
            {
                bool isWrittenOff = writeOff && holding.Pending == Pending.LeavesOrWrittenOff;
                prices[place] = isWrittenOff ? 0 : holding.Price;
                carried.Add(holding.Id);
            }

            if (holding.Currency != index.Pricing.Currency && !rates.ContainsKey(holding.Currency))
                rates[holding.Currency] = index.Pricing.Fx(holding.Currency, date);
        }
        return new Marks(
            new PriceList(prices),
            Rates: rates.Count > 0 ? rates : null,
            Carried: carried.Count > 0 ? [.. carried] : null
        );
    }

    /// <summary>Stops a day on which no constituent has a close, unless their markets are known to be shut.</summary>
    public static void RequireAClose(IndexContext index, Basket basket, Marks marks, LocalDate date)
    {
        int carried = marks.Carried?.Length ?? 0;
        if (carried < basket.Constituents().Count())
            return;

        var calendars = KnownCalendars(index, basket, date);
        if (calendars.Count > 0 && !calendars.Exists(calendar => calendar.IsOpen(date)))
            return;

        bool hasLaterCloses = basket.Holdings.Any(holding => index.Market[holding.Id].TradedIn(date, Dates.End));
        throw new NoCloseException(date, index.Calendar.Name, pricesEnd: !hasLaterCloses);
    }

    private static List<TradingCalendar> KnownCalendars(IndexContext index, Basket basket, LocalDate date)
    {
        var exchanges = basket.Constituents().Select(holding => index.Market[holding.Id].Attribute("exchange", date));
        var calendars = exchanges
            .OfType<string>()
            .Distinct()
            .Select(index.Market.FindCalendar)
            .OfType<TradingCalendar>();
        return [.. calendars.Where(calendar => calendar.Knows(date))];
    }
}
