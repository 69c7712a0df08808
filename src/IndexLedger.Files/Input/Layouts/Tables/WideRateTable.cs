using System.Text.RegularExpressions;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>A row for each date, and a column for each series of interest rates, as FRED gives them.</summary>
internal static partial class WideRateTable
{
    public static bool Fits(TablePreview preview) =>
        preview.Options.Kind == FactKind.Rates || HasOnlyFredRates(preview.Header);

    public static bool IsFromFred(TablePreview preview)
    {
        var header = preview.Header;
        string dateLabel = header.LabelOf(WideTable.FindDateColumn(header));
        var series = WideTable.ValueLabels(header);
        bool isNamedAfterItsOnlySeries = series.Count == 1 && series[0] == preview.Stem;
        return dateLabel == "observation_date" || (dateLabel == "DATE" && isNamedAfterItsOnlySeries);
    }

    public static void Read(Table table)
    {
        var cells = table.Cells;
        bool isInPercent = IsFromFred(table.Preview) || HasOnlyFredRates(table.Header);
        var (dateColumn, allSeries) = WideTable.TakeColumns(table, contents: "interest rates");
        if (isInPercent)
            table.Log.Note("FRED's percentages are divided by 100");

        while (cells.MoveNext())
        {
            var date = cells.ReadDate(dateColumn);
            if (allSeries.TrueForAll(series => cells.HasNoNumber(series.Column)))
                cells.SetRowAside($"no value on {date:R}");
            foreach (var series in allSeries)
            {
                decimal? rate = isInPercent
                    ? cells.ReadOptionalNumber(series.Column, NumberRange.Percentage) / 100
                    : cells.ReadOptionalNumber(series.Column, NumberRange.InterestRate);
                if (rate is not null && !cells.IsRowBad)
                    table.Facts.Add(new InterestRate(date, series.Name, Precision.Plain(rate.Value)), cells.Line);
            }
        }
    }

    private static bool HasOnlyFredRates(Header header) => WideTable.ValueLabels(header).TrueForAll(FredRate().IsMatch);

    [GeneratedRegex(
        "^(DTB[0-9]+(WK|YR)?|DGS[0-9]+(MO)?|TB[0-9]+MS|GS[0-9]+M?|DFF|EFFR|OBFR|FEDFUNDS|SOFR([0-9]+DAYAVG)?|DPRIME|"
            + "IUDSOIA|ECB(DFR|ESTRVOLWGTTRMDMNRT)|[A-Z]{3}(ON|[0-9]+[WM])T?D156N)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex FredRate();
}
