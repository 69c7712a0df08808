using System.Text;
using ExcelDataReader;
using IndexLedger.Engine;

namespace IndexLedger.Files.Input;

/// <summary>One sheet of an Excel workbook. A formula gives the value that it had when the workbook was saved.</summary>
internal sealed class SheetRows : Rows
{
    private readonly IExcelDataReader reader;
    private readonly string[] cells;
    private readonly bool[] isTyped;
    private int line;

    static SheetRows() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private SheetRows(Func<Stream> open, int sheet)
    {
        reader = Guarded(() => ExcelReaderFactory.CreateReader(open()));
        for (int at = 0; at < sheet; at++)
            Guarded(reader.NextResult);
        (cells, isTyped) = (new string[reader.FieldCount], new bool[reader.FieldCount]);
    }

    public override int Line => line;

    public override int Width => cells.Length;

    public override string Format => $"sheet {Cells.Quote(reader.Name)} of a workbook";

    public override ReadOnlySpan<char> this[int column] => (uint)column < (uint)cells.Length ? Trim(cells[column]) : [];

    /// <summary>The sheet that the options name, or else each one that is visible and not empty.</summary>
    public static IEnumerable<Source> SourcesOf(string name, Func<Stream> open, ReadOptions options)
    {
        var all = Guarded(() =>
        {
            using var book = ExcelReaderFactory.CreateReader(open());
            List<(int At, string Name, bool IsShown, int Rows, int Columns)> found = [];
            do
            {
                found.Add(
                    (
                        found.Count,
                        Cells.Printable(book.Name ?? "", 100),
                        book.VisibleState is null or "visible",
                        book.RowCount,
                        book.FieldCount
                    )
                );
            } while (book.NextResult());
            return found;
        });
        var sheets = all.FindAll(sheet =>
            options.Sheet is null
                ? sheet is { IsShown: true, Columns: > 0 }
                : sheet.Name.Equals(options.Sheet, StringComparison.OrdinalIgnoreCase)
        );
        if (sheets.Count == 0)
        {
            throw new TableException(
                options.Sheet is null
                    ? "the workbook is empty."
                    : $"it has no sheet {Cells.Quote(options.Sheet)}, only {Words.Some(all.ConvertAll(sheet => sheet.Name))}."
            );
        }

        if (
            sheets.Exists(sheet =>
                sheet.Columns > InputLimits.MostColumns || (long)sheet.Rows * sheet.Columns > InputLimits.MostSheetCells
            )
        )
        {
            throw new TableException(
                $"a sheet may span at most {InputLimits.MostSheetCells:N0} cells and {InputLimits.MostColumns:N0} columns. Delete its empty rows and columns, or save it as CSV."
            );
        }

        return sheets.Select(sheet =>
            sheets.Count == 1
                ? new Source(name, FileNames.Stem(name), () => [() => new SheetRows(open, sheet.At)])
                : new Source(
                    $"{name}/{sheet.Name}",
                    sheet.Name,
                    () => [() => new SheetRows(open, sheet.At)],
                    MayHoldNoTable: true
                )
        );
    }

    public override bool IsTyped(int column) => (uint)column < (uint)cells.Length && isTyped[column];

    public override bool IsPercentage(int column) =>
        IsTyped(column) && reader.GetNumberFormatString(column)?.EndsWith('%') == true;

    public override bool Next() =>
        Guarded(() =>
        {
            if (!reader.Read())
                return false;
            line++;
            for (int column = 0; column < cells.Length; column++)
            {
                object? value = reader.GetValue(column);
                isTyped[column] = value is double or int or DateTime;
                cells[column] = value switch
                {
                    DateTime { TimeOfDay.Ticks: 0 } date => $"{date:yyyy-MM-dd}",
                    DateTime time => $"{time:yyyy-MM-ddTHH:mm:ss.fff}",
                    // A ticker such as 0700 is kept as 700, with a format that shows the zero.
                    double whole
                        when double.IsInteger(whole)
                            && reader.GetNumberFormatString(column) is { Length: > 1 } format
                            && format.All(digit => digit == '0') => whole.ToString(format),
                    double number => $"{number:G15}",
                    _ => $"{value}",
                };
            }
            return true;
        });

    public override void Dispose() => reader.Dispose();

    // On a damaged workbook, the library fails with whatever exception the damage leads to.
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (TableException or OutOfMemoryException))
        {
            throw new TableException(
                $"it cannot be read as a workbook. It is damaged, or locked with a password. {Cells.Printable(error.Message, 200)}"
            );
        }
    }
}
