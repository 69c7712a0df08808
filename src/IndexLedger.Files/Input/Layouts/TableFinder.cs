using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <param name="Open">Gives the rows, on the header.</param>
internal sealed record FoundTable(Layout Layout, TableTop Top, Func<Rows> Open);

/// <summary>Finds the separator and the header: they are those that make a known layout.</summary>
internal sealed class TableFinder(Source source, ReadOptions options)
{
    private const int SampleRows = 20;
    private const int MostCharactersHeld = 1 << 22;

    private (int Line, string[] Cells) widest = (0, []);

    /// <summary>Why nothing was found.</summary>
    public TableException Failure =>
        widest.Cells.Length == 0
            ? new("it is empty.")
            : new(
                $"the columns ({Words.Some([.. widest.Cells.Select(cell => Cells.Printable(cell, 40))])}) match no kind of file. "
                    + (widest.Cells.Any(cell => DateText.Read(cell) is not null) ? "Is the header row missing? " : "")
                    + "Name them with --map, as in --map id=Code,close=Kurs. The kinds need "
                    + string.Join(
                        "; ",
                        Layouts
                            .Own.Where(kind => (options.Kind ?? kind.Kind) == kind.Kind)
                            .Select(kind => $"{Words.Name(kind.Kind)}: {string.Join(", ", kind.Needs)}")
                    )
                    + (
                        options.Kind is null or FactKind.Prices
                            ? "; or a date and a column of closes for each ticker, with --kind prices where the tickers are not in capitals."
                            : "."
                    ),
                widest.Line
            );

    public FoundTable? Find()
    {
        foreach (var open in source.Readings())
        {
            var (lines, separator) = Start(open);
            for (int at = 0; at < Math.Min(lines.Count, InputLimits.MostTitleRows + 1); at++)
            {
                // Spaces separate only where each stands alone, and every title would seem a header.
                if (separator == ' ' && lines[at].Cells.Contains(""))
                    continue;
                if (separator != ' ' && lines[at].Cells.Length > widest.Cells.Length)
                    widest = lines[at];
                var (labels, height) = StackedHeader.Merge(lines, at) ?? (lines[at].Cells, 1);
                int line = lines[at + height - 1].Line;
                var top = new TableTop(
                    new(labels, line, options) { IsStacked = height > 1 },
                    lines[..at],
                    [.. lines.Skip(at + height).Take(SampleRows).Select(row => row.Cells)],
                    source.Stem,
                    options
                );
                if (
                    Array.Find(Layouts.All, layout => layout.Fits(top)) is { } layout
                    && (separator != ' ' || top.Below(labels.Length - 1).All(cell => cell.Length > 0))
                )
                {
                    return new(layout, top, () => OnLine(open(), line));
                }
            }
        }
        return null;
    }

    private static (List<(int Line, string[] Cells)> Lines, char? Separator) Start(Func<Rows> open)
    {
        using var rows = open();
        List<(int, string[])> lines = [];
        for (
            int held = 0;
            lines.Count <= InputLimits.MostTitleRows + SampleRows
                && (held < MostCharactersHeld || lines.Count < 2)
                && rows.Next();

        )
        {
            if (rows.Width > InputLimits.MostColumns && rows.Separator == ' ')
                break;
            if (rows.Width > InputLimits.MostColumns)
            {
                throw new TableException(
                    $"the row has more than the limit of {InputLimits.MostColumns:N0} columns.",
                    rows.Line
                );
            }

            if (rows.Filled() is not [_, ..] cells)
                continue;
            if (cells.Any(cell => cell.Length > InputLimits.LongestCell) && cells.Length > 1)
            {
                throw new TableException(
                    $"a cell has more than the limit of {InputLimits.LongestCell:N0} characters. Is a quote not closed?",
                    rows.Line
                );
            }

            lines.Add((rows.Line, cells));
            held += cells.Sum(cell => cell.Length + 1);
        }
        return (lines, rows.Separator);
    }

    private static Rows OnLine(Rows rows, int line)
    {
        while (rows.Next() && rows.Line < line) { }
        return rows;
    }
}

/// <summary>The three header rows that yfinance saves: Price, Ticker and Date.</summary>
internal static class StackedHeader
{
    /// <summary>As the header of a wide table: the tickers over their closes, and no label over the rest.</summary>
    public static (string[] Labels, int Height)? Merge(List<(int Line, string[] Cells)> lines, int at)
    {
        if (lines.Count < at + 3 || lines[at + 2].Cells is not ["Date"])
            return null;
        var (measures, tickers) =
            lines[at].Cells[0] == "Price"
                ? (lines[at].Cells, lines[at + 1].Cells)
                : (lines[at + 1].Cells, lines[at].Cells);
        return measures[0] != "Price" || tickers[0] != "Ticker" || measures.Length != tickers.Length
            ? null
            : (["Date", .. measures.Zip(tickers, (measure, ticker) => measure == "Close" ? ticker : "").Skip(1)], 3);
    }
}
