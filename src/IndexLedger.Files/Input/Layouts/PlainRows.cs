using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Files.Input;

/// <summary>The kinds whose rows are one fact each. Each finds its columns, and gives what reads a row.</summary>
internal static class PlainRows
{
    public static Func<Fact> Shares(Header header, Cells cells)
    {
        var (date, id, shares, freeFloat) = (header["date"], header["id"], header["shares"], header["float"]);
        return () =>
            new ShareCount(
                cells.Date(date),
                cells.Id(id),
                cells.Number(shares, Allowed.ShareCount),
                cells.OptionalNumber(freeFloat, Allowed.Float) ?? 1
            );
    }

    public static Func<Fact?> Fx(Header header, Cells cells)
    {
        var (date, currency, spot, forward) = (
            header["date"],
            header["currency"],
            header["per_usd"],
            header["forward_1m"]
        );
        return () =>
        {
            if (cells.HasNoNumber(spot))
                return NoValue(cells, date);
            var rate = new FxRate(
                cells.Date(date),
                cells.OptionalCurrency(currency) ?? cells.Missing(currency, "USD"),
                cells.Number(spot, Allowed.Positive),
                cells.OptionalNumber(forward, Allowed.Positive)
            );
            if (Currencies.Unit(rate.Currency).Major is var major && major != rate.Currency)
                cells.Fail(currency, $"give the rate of {major}; that of {rate.Currency} follows from it.");
            if (rate is { Currency: "USD", PerUsd: not 1 } && !cells.IsBad)
                cells.Fail(spot, "a US dollar is 1 per US dollar. Are these rates against another currency?");
            return rate;
        };
    }

    public static Func<Fact?> Rates(Header header, Cells cells)
    {
        var (date, series, value) = (header["date"], header["series"], header["value"]);
        return () =>
            cells.HasNoNumber(value)
                ? NoValue(cells, date)
                : new InterestRate(cells.Date(date), cells.Id(series), cells.Number(value, Allowed.Interest));
    }

    public static Func<Fact> Withholding(Header header, Cells cells)
    {
        var (date, country, rate) = (header["date"], header["country"], header["rate"]);
        return () =>
            new WithholdingRate(
                cells.Date(date),
                cells.Id(country).ToUpperInvariant(),
                cells.Number(rate, Allowed.Tax)
            );
    }

    public static Func<Fact> Closures(Header header, Cells cells)
    {
        var (date, calendar, reason, shortNotice) = (
            header["date"],
            header["calendar"],
            header["reason"],
            header["short_notice"]
        );
        return () =>
            new Closure(
                cells.Date(date),
                CalendarName(cells, calendar),
                cells.OptionalText(reason) ?? Closure.NoReason,
                cells.OptionalText(shortNotice)?.ToLowerInvariant() switch
                {
                    "true" or "yes" or "y" or "1" => true,
                    null or "false" or "no" or "n" or "0" => false,
                    _ => cells.Bad(shortNotice, "must be true or false.", false),
                }
            );
    }

    public static Func<Fact> Adjustments(Header header, Cells cells)
    {
        var (id, from, through, closes) = (header["id"], header["from"], header["through"], header["closes"]);
        return () =>
        {
            var span = new CloseSpan(
                cells.Date(from),
                cells.Id(id),
                cells.Date(through),
                Words.Parse<CloseTerms>(cells.OptionalText(closes)?.Replace(' ', '_').Replace('-', '_') ?? "")
                    ?? cells.Bad(closes, "must be traded, split-adjusted or adjusted.", CloseTerms.Traded)
            );
            if (!cells.IsBad && span.Through < span.Date)
                cells.Fail(through, $"the last day comes before the first, {span.Date:R}.");
            return span;
        };
    }

    public static Func<Fact> Calendars(Header header, Cells cells)
    {
        var (calendar, from, through, weekend, zone) = (
            header["calendar"],
            header["from"],
            header["through"],
            header["weekend"],
            header["time_zone"]
        );
        return () =>
        {
            string name = CalendarName(cells, calendar);
            var shipped = ShippedCalendars.Find(name)?.Spans[^1];
            string[] days = (cells.OptionalText(weekend) ?? shipped?.Weekend ?? ShippedCalendars.UsualWeekend)
                .ToLowerInvariant()
                .Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries);
            if (
                days is not ["none"]
                && (days.Length > 6 || days.Any(day => Words.Parse<IsoDayOfWeek>(day) is null or IsoDayOfWeek.None))
            )
            {
                cells.Bad(weekend, "must name the closed days in full, such as 'friday saturday', or be 'none'.", 0);
            }

            var span = new CalendarSpan(
                cells.Date(from),
                name,
                cells.Date(through),
                string.Join(' ', days),
                cells.OptionalText(zone) ?? shipped?.Zone ?? "UTC"
            );
            if (DateTimeZoneProviders.Tzdb.GetZoneOrNull(span.Zone) is null)
                cells.Bad(zone, "is not a time zone. Use a name such as Europe/Paris.", 0);
            if (!cells.IsBad && span.Through < span.Date)
                cells.Fail(through, $"the last day comes before the first, {span.Date:R}.");
            return span;
        };
    }

    private static string CalendarName(Cells cells, int column) =>
        cells.Id(column) is var name
        && ShippedCalendars.All.FirstOrDefault(calendar =>
            calendar.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        )
            is { } shipped
            ? shipped.Name
            : name;

    /// <summary>Series of rates have a row with no value for each holiday.</summary>
    private static Fact? NoValue(Cells cells, int date)
    {
        cells.SetAside($"no value on {cells.Date(date):R}");
        return null;
    }
}
