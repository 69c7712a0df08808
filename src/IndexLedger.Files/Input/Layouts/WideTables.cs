using System.Text.RegularExpressions;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Files.Input;

/// <summary>Tables with a row for each date, and a column for each ticker, currency or series.</summary>
internal static partial class WideTables
{
    /// <summary>The ECB quotes some thirty currencies, and never the euro.</summary>
    private const int FewestEcbCurrencies = 20;

    /// <summary>A data frame saves its dates with no label.</summary>
    public static int DateColumn(TableTop top) =>
        top.Header.Find("date") is >= 0 and var named ? named
        : top.Header.Key(0) is "" or "unnamed0" ? 0
        : -1;

    public static bool IsWide(TableTop top) =>
        DateColumn(top) is >= 0 and var date
        && Columns(top) is [_, ..] columns
        && top.Below(date).Take(2).Any(cell => DateText.Read(cell) is not null)
        && columns.TrueForAll(column =>
            top.Below(column).First() is var cell && (NumberText.IsMissing(cell) || cell.Any(char.IsAsciiDigit))
        )
        && !columns.Exists(column =>
            top.Header.Label(column).Length > 7 && DateText.Read(top.Header.Label(column)) is not null
        );

    /// <summary>PX and LAST are tickers too.</summary>
    public static bool HasTickerNamedLikeAClose(TableTop top) =>
        top.Header.Key(top.Header.Find("close")) is "px" or "last" or "prc"
        && IsWide(top)
        && Columns(top).Count > 2
        && IsPrices(top);

    public static bool IsFx(TableTop top) =>
        top.Options.Kind == FactKind.Fx
        || (
            Labels(top) is var labels
            && labels.TrueForAll(label => Currencies.Parse(label) is not null)
            && labels.Count(label => Currencies.IsWellKnown(label.ToUpperInvariant())) * 2 > labels.Count
        );

    public static bool IsRates(TableTop top) =>
        top.Options.Kind == FactKind.Rates || Labels(top).TrueForAll(FredRate().IsMatch);

    public static bool IsPrices(TableTop top) =>
        !Labels(top).Exists(PartOfABar().IsMatch)
        && (top.Options.Kind == FactKind.Prices || Labels(top).TrueForAll(Ticker().IsMatch));

    public static void ReadPrices(Table table)
    {
        if (table.Options.Kind is null && IsFred(table.Top))
        {
            throw new TableException(
                "this looks like a series from FRED that is no interest rate known here. Give --kind rates for percentages, or --kind prices for closes.",
                table.Header.Line
            );
        }

        var (cells, (date, columns)) = (table.Cells, Take(table, "closes"));
        var tallies = columns.ConvertAll(column => new CloseTally(column.Name));
        while (cells.Next())
        {
            var day = cells.Date(date);
            bool hasAny = false;
            for (int at = 0; at < columns.Count; at++)
            {
                if (cells.Packed(columns[at].Column, Allowed.Positive) is not { IsMissing: false } close || cells.IsBad)
                    continue;
                table.Facts.AddClose(day, columns[at].Name, close, PackedDecimal.Missing, cells.Line);
                tallies[at].Add(day, close, PackedDecimal.Missing);
                hasAny = true;
            }
            if (!hasAny && !cells.IsBad)
                cells.SetAside($"no close on {day:R}");
        }
        AdjustedCloses.Settle(
            table,
            tallies,
            table.Header.IsStacked
                ? "yfinance adjusts its closes, and this table has no dividends and splits to undo that"
                : null
        );
    }

    public static void ReadRates(Table table)
    {
        bool isInPercent = IsFred(table.Top) || Labels(table.Top).TrueForAll(FredRate().IsMatch);
        var (cells, (date, columns)) = (table.Cells, Take(table, "interest rates"));
        if (isInPercent)
            table.Log.Note("FRED's percentages are divided by 100");
        while (cells.Next())
        {
            var day = cells.Date(date);
            if (columns.TrueForAll(series => cells.HasNoNumber(series.Column)))
                cells.SetAside($"no value on {day:R}");
            foreach (var (column, series) in columns)
            {
                if (
                    (
                        isInPercent
                            ? cells.OptionalNumber(column, Allowed.Percentage) / 100
                            : cells.OptionalNumber(column, Allowed.Interest)
                    )
                        is { } rate
                    && !cells.IsBad
                )
                {
                    table.Facts.Add(new InterestRate(day, series, Precision.Plain(rate)), cells.Line);
                }
            }
        }
    }

    public static void ReadFx(Table table)
    {
        var (cells, (date, named)) = (table.Cells, Take(table, "exchange rates"));
        var columns = named.ToDictionary(
            entry => entry.Column,
            entry =>
                Currencies.Parse(entry.Name) is { } code && Currencies.Unit(code).Major == code
                    ? code
                    : throw new TableException(
                        "this is not the three-letter code of a currency.",
                        table.Header.Line,
                        entry.Name
                    )
        );
        int dollar = columns.Where(entry => entry.Value == "USD").Select(entry => entry.Key).FirstOrDefault(-1);
        bool isEcb =
            dollar >= 0
            && !columns.ContainsValue("EUR")
            && (
                columns.Count >= FewestEcbCurrencies
                || table.Top.Stem.Contains("eurofxref", StringComparison.OrdinalIgnoreCase)
            );
        string against = table.Options.Base
            ?? (
                isEcb
                    ? "EUR"
                    : throw new TableException(
                        "these look like exchange rates, and the file does not say against what. Give --base USD if they are units for one US dollar, or --base EUR for one euro; or --kind prices if they are tickers."
                    )
            );
        if (against != "USD" && dollar < 0)
        {
            throw new TableException(
                $"rates against {against} need a column USD, to be turned into rates against the dollar.",
                table.Header.Line
            );
        }

        table.Log.Note(
            $"units for one {against}{(table.Options.Base is null ? ", as the ECB quotes them" : "")}{(against == "USD" ? "" : ", converted to units for one USD")}"
        );
        while (cells.Next())
        {
            var day = cells.Date(date);
            if ((against == "USD" ? 1 : cells.OptionalNumber(dollar, Allowed.Positive)) is not { } dollars)
            {
                cells.SetAside($"no USD rate on {day:R}");
                continue;
            }
            if (against != "USD")
                Add(against, 1);
            foreach (var (column, currency) in columns.Where(entry => entry.Key != dollar))
            {
                if (cells.OptionalNumber(column, Allowed.Positive) is { } units)
                    Add(currency, units);
            }

            void Add(string currency, decimal units)
            {
                if (!cells.IsBad)
                    table.Facts.Add(new FxRate(day, currency, Precision.Price(units / dollars)), cells.Line);
            }
        }
    }

    private static List<int> Columns(TableTop top) =>
        DateColumn(top) is var date ? top.Header.Rest().FindAll(column => column != date) : [];

    private static List<string> Labels(TableTop top) => Columns(top).ConvertAll(top.Header.Label);

    private static bool IsFred(TableTop top) =>
        top.Header.Label(DateColumn(top)) == "observation_date"
        || (top.Header.Label(DateColumn(top)) == "DATE" && Labels(top) is [var one] && one == top.Stem);

    private static (int Date, List<(int Column, string Name)> Columns) Take(Table table, string what)
    {
        var (header, date) = (table.Header, DateColumn(table.Top));
        var columns = Columns(table.Top) is var all
            ? all.ConvertAll(column =>
                (Column: column, Name: (all.Count == 1 ? table.Options.Id : null) ?? header.Label(column))
            )
            : [];
        if (columns.Find(entry => !InputLimits.IsId(entry.Name)).Name is { } tooLong)
            throw new TableException($"an id has at most {InputLimits.LongestId} characters.", header.Line, tooLong);
        foreach (int column in all.Append(date))
            header.Take(column);
        table.Log.Note($"{what} in a column each: {Words.Some(columns.ConvertAll(entry => entry.Name), 5)}");
        return (date, columns);
    }

    // Capitals and digits, perhaps with Bloomberg's market sector.
    [GeneratedRegex(@"^[A-Z0-9^][A-Z0-9.^=/&:_ -]*( (Equity|Index))?$")]
    private static partial Regex Ticker();

    // OPEN and LOW are tickers, and HIGH is none that an equity index holds.
    [GeneratedRegex("^(high|volume|px_.*|value|rate|shares|weight|dividends?)$", RegexOptions.IgnoreCase)]
    private static partial Regex PartOfABar();

    [GeneratedRegex(
        "^(DTB[0-9]+(WK|YR)?|DGS[0-9]+(MO)?|TB[0-9]+MS|GS[0-9]+M?|DFF|EFFR|OBFR|FEDFUNDS|SOFR([0-9]+DAYAVG)?|DPRIME|IUDSOIA|ECB(DFR|ESTRVOLWGTTRMDMNRT)|[A-Z]{3}(ON|[0-9]+[WM])T?D156N)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex FredRate();
}
