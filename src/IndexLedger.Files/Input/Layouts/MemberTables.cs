using System.Text.RegularExpressions;
using IndexLedger.Engine.Facts;
using NodaTime.TimeZones;

namespace IndexLedger.Files.Input;

/// <summary>Who is in a universe: as spells with a start and an end, or as a whole list on one day, such as a fund's holdings.</summary>
internal static partial class MemberTables
{
    private static readonly Lazy<Dictionary<string, string>> CountryCodes = new(() =>
        (TzdbDateTimeZoneSource.Default.ZoneLocations ?? [])
            .Select(place => (place.CountryName, place.CountryCode))
            .Concat<(string Name, string Code)>([
                ("United Kingdom", "GB"),
                ("South Korea", "KR"),
                ("Korea", "KR"),
                ("USA", "US"),
                ("Russian Federation", "RU"),
            ])
            .DistinctBy(country => country.Name)
            .ToDictionary(country => country.Name, country => country.Code, StringComparer.OrdinalIgnoreCase)
    );

    private static readonly (string Name, string Code)[] Exchanges =
    [
        ("New York Stock Exchange", "XNYS"),
        ("NYSE MKT", "XASE"),
        ("NYSE American", "XASE"),
        ("NYSE Arca", "ARCX"),
        ("NYSE", "XNYS"),
        ("NASDAQ OMX", ""),
        ("NASDAQ", "XNAS"),
        ("Cboe BZX", "BATS"),
        ("London Stock Exchange", "XLON"),
        ("Tokyo Stock Exchange", "XTKS"),
        ("ASX", "XASX"),
        ("Johannesburg", "XJSE"),
        ("Shanghai Stock Exchange", "XSHG"),
        ("Saudi Stock Exchange", "XSAU"),
    ];

    /// <summary>A file of our own may have any further columns, and calls its id the id.</summary>
    public static bool IsHoldings(TableTop top) =>
        (top.Options.Kind == FactKind.Members && !top.Header.Has("added"))
        || (top.Header.Has("name", "position") && !top.Header.HasKeys("id"));

    public static void ReadSpells(Table table)
    {
        var (header, cells) = (table.Header, table.Cells);
        var (universe, id, added, removed) = (header["universe"], header["id"], header["added"], header["removed"]);
        header.RefuseSlips();
        string? named =
            universe >= 0
                ? null
                : table.Options.Universe
                    ?? throw new TableException(
                        "these are members of a universe that the file does not name. Give --universe."
                    );
        if (named is not null)
            table.Log.Note($"the universe is {named}");
        if (removed >= 0 && header.Key(removed) != "removed")
            table.Log.Note($"{header.Label(removed)} is taken as the first day out");
        while (cells.Next())
        {
            var spell = new MemberAdded(cells.Date(added), named ?? cells.Id(universe), cells.Id(id));
            var end = cells.OptionalDate(removed);
            if (!cells.IsBad && end <= spell.Date)
                cells.Fail(removed, $"the first day out must come after the first day in, {spell.Date:R}.");
            if (cells.IsBad)
                continue;
            table.Facts.Add(spell, cells.Line);
            if (end is { } date)
                table.Facts.Add(new MemberRemoved(date, spell.Universe, spell.Id, spell.Date), cells.Line);
        }
    }

    /// <summary>A fund's quantities, weights and prices are its own, and say nothing of shares outstanding or of closes.</summary>
    public static void ReadHoldings(Table table)
    {
        var (header, cells) = (table.Header, table.Cells);
        var (id, dates, assetClass) = (header["id"], header["date"], header["asset_class"]);
        string universe = table.Options.Universe
            ?? (header.Has("position") ? FileNames.Ticker(table.Top.Stem) : null)
            ?? throw new TableException(
                "this is a list of members, and the file does not name their universe. Give --universe."
            );
        table.Log.Note(
            $"all the members of {universe}{(table.Options.Universe is null ? " (by the file's name)" : "")}"
        );
        LocalDate? day = dates < 0 ? DateOfList(table) : null;
        (string Name, int Column)[] details =
        [
            ("name", header["name"]),
            ("sector", header["sector"]),
            ("exchange", header["exchange"]),
            ("country", header[header.Has("country") ? "country" : "location"]),
            // Where there are both, the plain one is the fund's.
            ("currency", header[header.Has("market_currency") ? "market_currency" : "currency"]),
        ];
        while (cells.Next())
        {
            string? security = cells.OptionalId(id),
                kind = cells.HasNoText(assetClass) ? null : cells.OptionalText(assetClass);
            if (security is null || CashLine().IsMatch(security) || (kind is not null && !Equity().IsMatch(kind)))
            {
                cells.SetAside(
                    security is null
                        ? "no ticker"
                        : $"{security} is no stock{(kind is null ? "" : $": {Cells.Printable(kind, 40)}")}"
                );
                continue;
            }
            var date = day ?? cells.Date(dates);
            foreach (var (name, column) in details)
            {
                if (Detail(cells, name, column) is { } value && !cells.IsBad)
                    table.Facts.Add(new SecurityDetail(date, security, name, value), cells.Line);
            }
            if (!cells.IsBad)
                table.Facts.AddToList(universe, date, security, cells.Line);
        }
    }

    public static LocalDate DateOfList(Table table)
    {
        var inTitle = table
            .Top.Titles.Select(title => AsOf().Match(string.Join(' ', title.Cells)))
            .Where(match => match.Success)
            .Select(match => DateText.Read(match.Groups[1].Value.Trim()))
            .Select(written => table.Options.DateOrder is { } order ? written?.In(order) : written?.Plain)
            .FirstOrDefault(date => date is not null);
        var date = table.Options.Date
            ?? inTitle
            ?? FileNames.Date(table.Top.Stem)
            ?? throw new TableException(
                "this is a list of members, and the file does not say of which day. Give --date."
            );
        table.Log.Note(
            $"as of {date:R}, {(table.Options.Date is not null ? "as --date says" : inTitle is not null ? "by its title" : "by the file's name")}"
        );
        return date;
    }

    private static string? Detail(Cells cells, string name, int column)
    {
        if (name == "currency")
            return cells.OptionalCurrency(column);
        return cells.Attribute(column) is not { } text
            ? null
            : name switch
            {
                "country" => CountryCodes.Value.GetValueOrDefault(text, text.ToUpperInvariant()),
                "exchange" => Array
                    .Find(Exchanges, exchange => text.StartsWith(exchange.Name, StringComparison.OrdinalIgnoreCase))
                    .Code
                    is { Length: > 0 } code
                    ? code
                    : text.ToUpperInvariant(),
                _ => text,
            };
    }

    [GeneratedRegex(@"\bas (?:of|at|on):?\s+(.+)$", RegexOptions.IgnoreCase)]
    private static partial Regex AsOf();

    [GeneratedRegex("^(CASH[_ -]?[A-Z]{3}|[A-Z]{3}[_ -]CASH)$")]
    private static partial Regex CashLine();

    [GeneratedRegex("equit|stock|share|common|reit|adr|gdr|receipt", RegexOptions.IgnoreCase)]
    private static partial Regex Equity();
}
