using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>Finds the separator and the header: they are those that make a known layout.</summary>
internal sealed class TableFinder(Source source, ReadOptions options)
{
    private const int SampleRows = 20;
    private const int MostRowsHeld = InputLimits.MostTitleRows + 1 + SampleRows;
    private const int MostCharactersHeld = 1 << 22;

    /// <summary>A header and a row of data, which are held however long they are.</summary>
    private const int FewestRowsHeld = 2;

    /// <summary>Of the rows that were tried, the one most likely meant as the header.</summary>
    private TextRow widestRow = new(Line: 0, Cells: []);

    /// <summary>Null where none fits.</summary>
    public Func<TablePreview, Layout?> FindLayout { get; init; } = Layouts.Find;

    /// <summary>What a table needs, where its layouts are not those of an import.</summary>
    public string? Needs { get; init; }

    /// <summary>Null where there is none; <see cref="ExplainFailure"/> then says why.</summary>
    public FoundTable? Find()
    {
        foreach (var open in source.ListReaders())
        {
            if (FindWith(open) is { } table)
                return table;
        }
        return null;
    }

    public TableException ExplainFailure()
    {
        if (widestRow.Cells.Length == 0)
            return new TableException("it is empty.");

        string labels = Words.Some([.. widestRow.Cells.Select(cell => MessageText.Excerpt(cell))]);
        bool looksLikeData = widestRow.Cells.Any(cell => DateText.IsDate(cell));
        string headerHint = looksLikeData ? "Is the header row missing? " : "";
        return new TableException(
            $"the columns ({labels}) match no kind of file. {headerHint}"
                + $"Name them with --map, as in --map id=Code,close=Kurs. The kinds need {Needs ?? DescribeLayouts()}.",
            widestRow.Line
        );
    }

    private string DescribeLayouts()
    {
        var descriptions = Layouts
            .Own.Where(layout => layout.IsAllowedBy(options))
            .Select(layout => $"{Words.Name(layout.Kind)}: {string.Join(", ", layout.RequiredColumns)}")
            .ToList();
        if (options.Kind is null or FactKind.Prices)
        {
            descriptions.Add(
                "or a date and a column of closes for each ticker, "
                    + "with --kind prices where the tickers are not in capitals"
            );
        }
        return string.Join("; ", descriptions);
    }

    private FoundTable? FindWith(Func<RowReader> open)
    {
        List<TextRow> rows;
        bool isSpaceSeparated;
        using (var reader = open())
        {
            rows = ReadFirstRows(reader);
            isSpaceSeparated = reader.Separator == ' ';
        }

        if (!isSpaceSeparated && StackedHeader.Find(rows) is { Series.Count: > 0 } stacked)
            return Unstack(open, stacked, titles: rows[..stacked.FirstRow]);

        int candidateCount = Math.Min(rows.Count, InputLimits.MostTitleRows + 1);
        for (int index = 0; index < candidateCount; index++)
        {
            var candidate = rows[index];
            // Spaces separate only where each stands alone, and every title would seem a header.
            if (isSpaceSeparated && candidate.Cells.Contains(""))
                continue;
            if (!isSpaceSeparated && candidate.Cells.Length > widestRow.Cells.Length)
                widestRow = candidate;

            var preview = PreviewWithHeaderAt(rows, index);
            var layout = FindLayout(preview);
            if (layout is null)
                continue;
            if (isSpaceSeparated && !FillsLastColumn(preview))
                continue;
            return new FoundTable(layout, preview, () => OpenOnLine(open, preview.Header.Line));
        }
        return null;
    }

    private FoundTable? Unstack(Func<RowReader> open, StackedHeader stacked, List<TextRow> titles)
    {
        RowReader OpenUnstacked() => new UnstackedRowReader(OpenOnLine(open, stacked.Line), stacked, options.Id);
        List<TextRow> rows;
        using (var reader = OpenUnstacked())
            rows = ReadFirstRows(reader);

        widestRow = rows[0];
        var header = new Header(rows[0].Cells, stacked.Line, options)
        {
            IsStacked = true,
            SignOfAdjustment = stacked.SignOfAdjustment,
        };
        var preview = new TablePreview(
            header,
            titles,
            Sample: [.. rows.Skip(1).Take(SampleRows)],
            source.Stem,
            options
        );
        return FindLayout(preview) is { Kind: FactKind.Prices or FactKind.Ticks or FactKind.Actions } layout
            ? new FoundTable(layout, preview, () => OpenOnLine(OpenUnstacked, stacked.Line))
            : null;
    }

    private TablePreview PreviewWithHeaderAt(List<TextRow> rows, int index) =>
        new(
            new Header(rows[index].Cells, rows[index].Line, options),
            Titles: rows[..index],
            Sample: [.. rows.Skip(index + 1).Take(SampleRows)],
            source.Stem,
            options
        );

    private static bool FillsLastColumn(TablePreview preview) =>
        preview.SampleOf(preview.Header.Count - 1).All(cell => cell.Length > 0);

    /// <summary>Without the blank ones.</summary>
    private static List<TextRow> ReadFirstRows(RowReader reader)
    {
        List<TextRow> rows = [];
        int charactersHeld = 0;
        while (reader.MoveNext())
        {
            if (reader.Width > InputLimits.MostColumns)
            {
                if (reader.Separator == ' ')
                    break;
                string cause = $"the row has more than the limit of {InputLimits.MostColumns:N0} columns.";
                throw new TableException(cause, reader.Line);
            }

            var row = new TextRow(reader.Line, reader.CopyCells());
            if (row.Cells.Length == 0)
                continue;
            RefuseLongCells(row);
            rows.Add(row);
            charactersHeld += row.Cells.Sum(cell => cell.Length + 1);

            bool holdsTooMuch = charactersHeld >= MostCharactersHeld && rows.Count >= FewestRowsHeld;
            if (rows.Count == MostRowsHeld || holdsTooMuch)
                break;
        }
        return rows;
    }

    /// <summary>A row of one cell may just have been read with the wrong separator.</summary>
    private static void RefuseLongCells(TextRow row)
    {
        if (row.Cells.Length > 1 && row.Cells.Any(cell => cell.Length > InputLimits.LongestCell))
        {
            throw new TableException(
                $"a cell has more than the limit of {InputLimits.LongestCell:N0} characters. Is a quote not closed?",
                row.Line
            );
        }
    }

    private static RowReader OpenOnLine(Func<RowReader> open, int line)
    {
        var reader = open();
        while (reader.MoveNext())
        {
            if (reader.Line >= line)
                break;
        }
        return reader;
    }
}
