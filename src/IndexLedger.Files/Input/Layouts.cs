using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Files.Input;

/// <summary>Finds columns by name, and remembers which were asked for.</summary>
internal sealed class Header(IReadOnlyList<string> names)
{
    private readonly HashSet<int> taken = [];

    /// <summary>-1 where there is none; such a column reads as empty.</summary>
    public int this[string name]
    {
        get
        {
            int column = names.ToList().IndexOf(name);
            taken.Add(column);
            return column;
        }
    }

    public List<(int Column, string Name)> Rest() => [.. names.Index().Where(entry => !taken.Contains(entry.Index))];

    public List<(int Column, string Name)> TakeRest()
    {
        var rest = Rest();
        taken.UnionWith(rest.Select(entry => entry.Column));
        return rest;
    }
}

/// <summary>A kind of file: the columns that tell it, and how each of its rows becomes facts.</summary>
/// <param name="Bind">Finds its columns, and gives what to do for each row.</param>
internal sealed record Layout(FactKind Kind, string[] Required, Func<Header, Cells, FactCollector, Action> Bind);

internal static class Layouts
{
    /// <summary>The first whose columns a file has is its kind.</summary>
    public static readonly Layout[] All =
    [
        new(FactKind.Actions, ["ex_date", "id", "type"], OneFact(ActionRows.Bind)),
        new(FactKind.Members, ["universe", "id", "added"], Members),
        new(FactKind.Ticks, ["time", "id", "price"], OneFact(Ticks)),
        new(FactKind.Prices, ["date", "id", "close"], Prices),
        new(FactKind.Shares, ["date", "id", "shares"], OneFact(Shares)),
        new(FactKind.Fx, ["date", "currency", "per_usd"], OneFact(Fx)),
        new(FactKind.Rates, ["date", "series", "value"], OneFact(Rates)),
        new(FactKind.Withholding, ["date", "country", "rate"], OneFact(Withholding)),
        new(FactKind.Fields, ["date", "id"], Fields),
        new(FactKind.Calendars, ["calendar", "from", "through"], OneFact(Calendars)),
        new(FactKind.Closures, ["date", "calendar"], OneFact(Closures)),
        new(FactKind.Adjustments, ["id", "from", "through", "closes"], OneFact(Adjustments)),
        new(FactKind.Securities, ["id", "name"], Securities),
    ];

    private static Func<Header, Cells, FactCollector, Action> OneFact(Func<Header, Cells, Func<Fact>> bind) => (header, cells, facts) =>
    {
        var read = bind(header, cells);
        return () =>
        {
            var fact = read();
            if (!cells.IsBad) facts.Add(fact, cells.Line);
        };
    };

    private static Action Prices(Header header, Cells cells, FactCollector facts)
    {
        var (date, id, close, volume) = (header["date"], header["id"], header["close"], header["volume"]);
        return () =>
        {
            var row = (Date: cells.Date(date), Id: cells.Id(id), Close: cells.Packed(close, Allowed.Positive), Volume: cells.Packed(volume, Allowed.Quantity));
            if (row.Close.IsMissing) cells.Missing(close, 0);
            if (!cells.IsBad) facts.AddClose(row.Date, row.Id, row.Close, row.Volume, cells.Line);
        };
    }

    private static Action Members(Header header, Cells cells, FactCollector facts)
    {
        var (universe, id, added, removed) = (header["universe"], header["id"], header["added"], header["removed"]);
        return () =>
        {
            var spell = new MemberAdded(cells.Date(added), cells.Id(universe), cells.Id(id));
            var end = cells.OptionalDate(removed);
            if (!cells.IsBad && end <= spell.Date) cells.Fail(removed, $"the first day out must come after the first day in, {spell.Date:R}.");
            if (cells.IsBad) return;
            facts.Add(spell, cells.Line);
            if (end is { } date) facts.Add(new MemberRemoved(date, spell.Universe, spell.Id, spell.Date), cells.Line);
        };
    }

    private static Action Fields(Header header, Cells cells, FactCollector facts)
    {
        var (date, id, names) = (header["date"], header["id"], header.TakeRest());
        return () =>
        {
            var row = (Date: cells.Date(date), Id: cells.Id(id));
            if (names.Count == 0) cells.Fail(-1, "the row has a date and an id, and no value.");
            foreach (var (column, name) in names)
            {
                if (cells.NumberOrText(column) is { } value && !cells.IsBad) facts.Add(new FieldValue(row.Date, row.Id, name, value), cells.Line);
            }
        };
    }

    private static Action Securities(Header header, Cells cells, FactCollector facts)
    {
        var (id, from, names) = (header["id"], header["from"], header.TakeRest());
        return () =>
        {
            var row = (Id: cells.Id(id), From: cells.OptionalDate(from) ?? Dates.Beginning);
            foreach (var (column, name) in names)
            {
                string? value = name switch
                {
                    "currency" => cells.OptionalCurrency(column),
                    "country" or "exchange" => cells.OptionalText(column)?.ToUpperInvariant(),
                    "type" => cells.OptionalText(column)?.ToLowerInvariant(),
                    _ => cells.OptionalText(column),
                };
                if (value is not null && !cells.IsBad) facts.Add(new SecurityDetail(row.From, row.Id, name, value), cells.Line);
            }
        };
    }

    private static Func<Fact> Ticks(Header header, Cells cells)
    {
        var (time, id, price) = (header["time"], header["id"], header["price"]);
        return () => new Tick(cells.Time(time), cells.Id(id), cells.Number(price, Allowed.Positive));
    }

    private static Func<Fact> Shares(Header header, Cells cells)
    {
        var (date, id, shares, freeFloat) = (header["date"], header["id"], header["shares"], header["float"]);
        return () => new ShareCount(cells.Date(date), cells.Id(id), cells.Number(shares, Allowed.ShareCount), cells.OptionalNumber(freeFloat, Allowed.Float) ?? 1);
    }

    private static Func<Fact> Fx(Header header, Cells cells)
    {
        var (date, currency, spot, forward) = (header["date"], header["currency"], header["per_usd"], header["forward_1m"]);
        return () =>
        {
            var rate = new FxRate(cells.Date(date), cells.OptionalCurrency(currency) ?? cells.Missing(currency, "USD"),
                cells.Number(spot, Allowed.Positive), cells.OptionalNumber(forward, Allowed.Positive));
            if (Currencies.Unit(rate.Currency).Major is var major && major != rate.Currency) cells.Fail(currency, $"give the rate of {major}; that of {rate.Currency} follows from it.");
            if (rate is { Currency: "USD", PerUsd: not 1 } && !cells.IsBad) cells.Fail(spot, "a US dollar is 1 per US dollar. Are these rates against another currency?");
            return rate;
        };
    }

    private static Func<Fact> Rates(Header header, Cells cells)
    {
        var (date, series, value) = (header["date"], header["series"], header["value"]);
        return () => new InterestRate(cells.Date(date), cells.Id(series), cells.Number(value, Allowed.Interest));
    }

    private static Func<Fact> Withholding(Header header, Cells cells)
    {
        var (date, country, rate) = (header["date"], header["country"], header["rate"]);
        return () => new WithholdingRate(cells.Date(date), cells.Id(country).ToUpperInvariant(), cells.Number(rate, Allowed.Tax));
    }

    private static Func<Fact> Closures(Header header, Cells cells)
    {
        var (date, calendar, reason, shortNotice) = (header["date"], header["calendar"], header["reason"], header["short_notice"]);
        return () => new Closure(cells.Date(date), cells.Id(calendar), cells.OptionalText(reason) ?? Closure.NoReason, cells.OptionalText(shortNotice)?.ToLowerInvariant() switch
        {
            "true" or "yes" => true,
            null or "false" or "no" => false,
            _ => cells.Bad(shortNotice, "must be true or false.", false),
        });
    }

    private static Func<Fact> Adjustments(Header header, Cells cells)
    {
        var (id, from, through, closes) = (header["id"], header["from"], header["through"], header["closes"]);
        return () =>
        {
            var span = new CloseSpan(cells.Date(from), cells.Id(id), cells.Date(through), Words.Parse<CloseTerms>(cells.OptionalText(closes)?.Replace(' ', '_').Replace('-', '_') ?? "")
                ?? cells.Bad(closes, "must be traded, split-adjusted or adjusted.", CloseTerms.Traded));
            if (!cells.IsBad && span.Through < span.Date) cells.Fail(through, $"the last day comes before the first, {span.Date:R}.");
            return span;
        };
    }

    private static Func<Fact> Calendars(Header header, Cells cells)
    {
        var (calendar, from, through, weekend, zone) = (header["calendar"], header["from"], header["through"], header["weekend"], header["time_zone"]);
        return () =>
        {
            string name = cells.Id(calendar);
            var shipped = ShippedCalendars.Find(name)?.Spans[^1];
            string[] days = (cells.OptionalText(weekend) ?? shipped?.Weekend ?? ShippedCalendars.UsualWeekend).ToLowerInvariant().Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries);
            if (days is not ["none"] && (days.Length > 6 || days.Any(day => Words.Parse<IsoDayOfWeek>(day) is null or IsoDayOfWeek.None)))
                cells.Bad(weekend, "must name the closed days in full, such as 'friday saturday', or be 'none'.", 0);
            var span = new CalendarSpan(cells.Date(from), name, cells.Date(through), string.Join(' ', days), cells.OptionalText(zone) ?? shipped?.Zone ?? "UTC");
            if (DateTimeZoneProviders.Tzdb.GetZoneOrNull(span.Zone) is null) cells.Bad(zone, "is not a time zone. Use a name such as Europe/Paris.", 0);
            if (!cells.IsBad && span.Through < span.Date) cells.Fail(through, $"the last day comes before the first, {span.Date:R}.");
            return span;
        };
    }
}
