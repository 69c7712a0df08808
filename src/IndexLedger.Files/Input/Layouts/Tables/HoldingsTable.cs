using System.Text.RegularExpressions;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>
/// All the members of a universe on one day, such as a fund's holdings. A fund's quantities, weights and prices are
/// its own, and say nothing of shares outstanding or of closes. On request they serve as a supplied basket.
/// </summary>
internal static partial class HoldingsTable
{
    public static bool Fits(TablePreview preview)
    {
        var header = preview.Header;
        bool isStatedList = preview.Options.Kind == FactKind.Members && !header.Has("added");
        return isStatedList || IsOfAFund(preview);
    }

    /// <summary>A file of our own may have any further columns, and calls its id the id.</summary>
    public static bool IsOfAFund(TablePreview preview) =>
        preview.Header.Has("name", "position") && !preview.Header.HasKeys("id");

    public static void Read(Table table)
    {
        var cells = table.Cells;
        int tickerColumn = table.Header.FindByLabel("ticker");
        var ids = IdReader.Take(table, NamingRole.Describes);
        int dateColumn = table.Header.Take("date");
        int assetClassColumn = table.Header.Take("asset_class");
        string universe = FindUniverse(table);
        LocalDate? onlyDate = dateColumn == Header.NoColumn ? MemberListDate.Find(table) : null;
        bool hasMarketCurrency = table.Header.Has("market_currency");
        var attributes = TakeAttributes(table.Header);
        var positions = table.Kind == FactKind.Baskets ? new FundPositions(table) : null;

        while (cells.MoveNext())
        {
            string text = ids.Text();
            string? assetClass = cells.HasNoText(assetClassColumn) ? null : cells.ReadOptionalText(assetClassColumn);
            // Cash lines have made-up identifiers, so a row with no ticker is a stock only if its class says so.
            bool lacksTicker = tickerColumn != Header.NoColumn && cells.HasNoText(tickerColumn);
            if (text.Length == 0 || (lacksTicker && assetClass is null))
            {
                positions?.CountOtherAsset();
                cells.SetRowAside("no ticker");
                continue;
            }
            if (!IsStock(text, assetClass) || CashId().IsMatch(cells[tickerColumn]))
            {
                positions?.CountOtherAsset();
                string statedClass = assetClass is null ? "" : $": {MessageText.Excerpt(assetClass)}";
                cells.SetRowAside($"{text} is no stock{statedClass}");
                continue;
            }

            var date = onlyDate ?? cells.ReadDate(dateColumn);
            string id = ids.Read(date);
            if (positions is not null)
            {
                // What a fund says of a security must not change the other indices that hold it.
                positions.Add(universe, date, id);
                continue;
            }

            foreach (var attribute in attributes)
            {
                string? value = ReadValue(cells, attribute);
                if (value is null || cells.IsRowBad)
                    continue;
                var detail = new SecurityDetail(date, id, attribute.Name, value);
                if (attribute.Name == "currency")
                    table.Facts.AddListedCurrency(detail, mayBeTheFunds: !hasMarketCurrency, cells.Line);
                else
                    table.Facts.Add(detail, cells.Line);
            }
            if (!cells.IsRowBad)
                table.Facts.AddToList(new UniverseDay(universe, date), id, cells.Line);
        }

        positions?.Finish();
    }

    private static string FindUniverse(Table table)
    {
        string contents = table.Kind == FactKind.Baskets ? "the basket" : "all the members of";
        if (table.Options.Universe is { } universe)
        {
            table.Log.Note($"{contents} {universe}");
            return universe;
        }
        if (table.Header.Has("position") && FileNames.FindTicker(table.Preview.Stem) is { } fund)
        {
            table.Log.Note($"{contents} {fund} (by the file's name)");
            return fund;
        }
        throw new TableException(
            "this is a list of members, and the file does not name their universe. Give --universe."
        );
    }

    private static NamedColumn[] TakeAttributes(Header header) =>
        [
            new NamedColumn(header.Take("name"), "name"),
            new NamedColumn(header.Take("sector"), "sector"),
            new NamedColumn(header.Take("exchange"), "exchange"),
            new NamedColumn(header.TakeEither("country", fallbackName: "location"), "country"),
            // Where there are both, the plain one is the fund's.
            new NamedColumn(header.TakeEither("market_currency", fallbackName: "currency"), "currency"),
        ];

    private static bool IsStock(string id, string? assetClass) =>
        !CashId().IsMatch(id) && (assetClass is null || EquityClass().IsMatch(assetClass));

    private static string? ReadValue(Cells cells, NamedColumn attribute)
    {
        if (attribute.Name == "currency")
            return cells.ReadOptionalCurrency(attribute.Column);
        string? text = cells.ReadAttribute(attribute.Column);
        if (text is null)
            return null;
        return attribute.Name switch
        {
            "country" => PlaceCodes.FindCountry(text) ?? text.ToUpperInvariant(),
            "exchange" => PlaceCodes.FindExchange(text) ?? text.ToUpperInvariant(),
            _ => text,
        };
    }

    [GeneratedRegex("^(CASH[_ -]?[A-Z]{3}|[A-Z]{3}[_ -]CASH)$")]
    private static partial Regex CashId();

    [GeneratedRegex("equit|stock|share|common|reit|adr|gdr|receipt", RegexOptions.IgnoreCase)]
    private static partial Regex EquityClass();
}
