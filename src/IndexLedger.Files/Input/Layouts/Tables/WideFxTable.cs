using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Files.Input;

/// <summary>
/// A row for each date, and a column for each currency, in units for one of a base currency. They are recorded in
/// units for one US dollar.
/// </summary>
internal static class WideFxTable
{
    private const string Dollar = "USD";
    private const string Euro = "EUR";

    /// <summary>The ECB quotes some thirty currencies, and never the euro.</summary>
    private const int FewestEcbCurrencies = 20;

    public static bool Fits(TablePreview preview)
    {
        if (preview.Options.Kind == FactKind.Fx)
            return true;
        var labels = WideTable.ValueLabels(preview.Header);
        if (labels.Exists(label => Currencies.Parse(label) is null))
            return false;
        int wellKnownCount = labels.Count(label => Currencies.IsWellKnown(label.ToUpperInvariant()));
        return wellKnownCount * 2 > labels.Count;
    }

    public static void Read(Table table)
    {
        var cells = table.Cells;
        var (dateColumn, valueColumns) = WideTable.TakeColumns(table, contents: "exchange rates");
        var currencies = valueColumns.ConvertAll(column => NameByCurrencyCode(column, table.Header));
        int dollarColumn = currencies.Find(currency => currency.Name == Dollar)?.Column ?? Header.NoColumn;
        var otherCurrencies = currencies.FindAll(currency => currency.Column != dollarColumn);

        string baseCurrency = FindBaseCurrency(table, currencies);
        bool isAgainstDollar = baseCurrency == Dollar;
        if (!isAgainstDollar && dollarColumn == Header.NoColumn)
        {
            throw new TableException(
                $"rates against {baseCurrency} need a column USD, to be turned into rates against the dollar.",
                table.Header.Line
            );
        }
        string basis = table.Options.Base is null ? ", as the ECB quotes them" : "";
        string conversion = isAgainstDollar ? "" : ", converted to units for one USD";
        table.Log.Note($"units for one {baseCurrency}{basis}{conversion}");

        while (cells.MoveNext())
        {
            var date = cells.ReadDate(dateColumn);
            decimal? dollarsPerBase = isAgainstDollar
                ? 1
                : cells.ReadOptionalNumber(dollarColumn, NumberRange.Positive);
            if (dollarsPerBase is null)
            {
                cells.SetRowAside($"no USD rate on {date:R}");
                continue;
            }
            if (!isAgainstDollar)
                AddRate(table, date, baseCurrency, unitsPerBase: 1, dollarsPerBase.Value);
            foreach (var currency in otherCurrencies)
            {
                decimal? unitsPerBase = cells.ReadOptionalNumber(currency.Column, NumberRange.Positive);
                if (unitsPerBase is not null)
                    AddRate(table, date, currency.Name, unitsPerBase.Value, dollarsPerBase.Value);
            }
        }
    }

    private static void AddRate(
        Table table,
        LocalDate date,
        string currency,
        decimal unitsPerBase,
        decimal dollarsPerBase
    )
    {
        if (table.Cells.IsRowBad)
            return;
        decimal unitsPerDollar = Precision.Price(unitsPerBase / dollarsPerBase);
        table.Facts.Add(new FxRate(date, currency, unitsPerDollar), table.Cells.Line);
    }

    private static NamedColumn NameByCurrencyCode(NamedColumn column, Header header)
    {
        string? code = Currencies.Parse(column.Name);
        if (code is null || Currencies.Unit(code).Major != code)
            throw new TableException("this is not the three-letter code of a currency.", header.Line, column.Name);
        return column with { Name = code };
    }

    private static string FindBaseCurrency(Table table, List<NamedColumn> currencies)
    {
        if (table.Options.Base is { } given)
            return given;
        if (IsFromEcb(table.Preview.Stem, currencies))
            return Euro;
        throw new TableException(
            "these look like exchange rates, and the file does not say against what. Give --base USD if they are units "
                + "for one US dollar, or --base EUR for one euro; or --kind prices if they are tickers."
        );
    }

    private static bool IsFromEcb(string stem, List<NamedColumn> currencies)
    {
        bool hasDollar = currencies.Exists(currency => currency.Name == Dollar);
        bool hasEuro = currencies.Exists(currency => currency.Name == Euro);
        bool hasEcbName = stem.Contains("eurofxref", StringComparison.OrdinalIgnoreCase);
        return hasDollar && !hasEuro && (currencies.Count >= FewestEcbCurrencies || hasEcbName);
    }
}
