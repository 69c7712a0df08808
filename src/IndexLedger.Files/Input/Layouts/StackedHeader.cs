namespace IndexLedger.Files.Input;

/// <summary>The three header rows that yfinance saves: Price and Ticker in either order, and then Date.</summary>
internal static class StackedHeader
{
    public const int Height = 3;

    /// <summary>As the labels of a wide table: the tickers over their closes, and no label over the rest.</summary>
    /// <returns>Null where no such header starts at <paramref name="firstRow"/>.</returns>
    public static string[]? Merge(List<TextRow> rows, int firstRow)
    {
        if (rows.Count < firstRow + Height)
            return null;
        string[] top = rows[firstRow].Cells;
        string[] middle = rows[firstRow + 1].Cells;
        string[] bottom = rows[firstRow + 2].Cells;
        if (bottom is not ["Date"])
            return null;

        bool hasMeasuresOnTop = top[0] == "Price";
        string[] measures = hasMeasuresOnTop ? top : middle;
        string[] tickers = hasMeasuresOnTop ? middle : top;
        if (measures[0] != "Price" || tickers[0] != "Ticker" || measures.Length != tickers.Length)
            return null;

        var labels = measures.Zip(tickers, (measure, ticker) => measure == "Close" ? ticker : "");
        return ["Date", .. labels.Skip(1)];
    }
}
