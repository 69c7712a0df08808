using ExcelDataReader;

namespace IndexLedger.Files.Input;

/// <summary>
/// One sheet of an Excel workbook. A formula gives the value that it had when the workbook was saved.
/// </summary>
internal sealed class SheetRowReader : RowReader
{
    private readonly IExcelDataReader reader;
    private readonly string[] cells;
    private readonly bool[] isTyped;
    private int line;

    public SheetRowReader(Func<Stream> open, int sheetIndex)
    {
        reader = Workbook.CatchDamage(() => Workbook.Open(open));
        for (int skipped = 0; skipped < sheetIndex; skipped++)
            Workbook.CatchDamage(reader.NextResult);
        cells = new string[reader.FieldCount];
        isTyped = new bool[reader.FieldCount];
    }

    public override int Line => line;

    public override int Width => cells.Length;

    public override ReadOnlySpan<char> this[int column] => HasColumn(column) ? Trim(cells[column]) : [];

    public override bool MoveNext() => Workbook.CatchDamage(ReadRow);

    public override string DescribeFormat() => $"sheet {MessageText.Quote(reader.Name)} of a workbook";

    public override bool IsTyped(int column) => HasColumn(column) && isTyped[column];

    public override bool IsPercentage(int column) => IsTyped(column) && NumberFormatOf(column).EndsWith('%');

    public override void Dispose() => reader.Dispose();

    private bool HasColumn(int column) => column >= 0 && column < cells.Length;

    private string NumberFormatOf(int column) => reader.GetNumberFormatString(column) ?? "";

    private bool ReadRow()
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
                DateTime date when date.TimeOfDay == TimeSpan.Zero => $"{date:yyyy-MM-dd}",
                DateTime time => $"{time:yyyy-MM-ddTHH:mm:ss.fff}",
                double number => FormatNumber(number, column),
                _ => $"{value}",
            };
        }
        return true;
    }

    private string FormatNumber(double number, int column)
    {
        if (double.IsInteger(number))
        {
            // A ticker such as 0700 is kept as 700, with a format that shows the zero.
            string format = NumberFormatOf(column);
            bool padsWithZeros = format.Length > 1 && format.All(letter => letter == '0');
            if (padsWithZeros)
                return number.ToString(format);
        }
        return $"{number:G15}";
    }
}
