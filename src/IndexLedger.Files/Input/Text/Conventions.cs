namespace IndexLedger.Files.Input;

/// <summary>A table's decimal mark and order of day and month. Only a cell that could be read two ways starts a survey of the table for one that cannot.</summary>
/// <param name="reopen">Gives the table again, on its header row.</param>
internal sealed class Conventions(Func<Rows> reopen, ReadOptions options, int idColumn)
{
    private readonly Dictionary<int, bool> holdsNumbers = [];
    private bool isMarkSurveyed;
    private List<DateOrder>? orders = options.DateOrder is { } order ? [order] : null;

    /// <summary>Null until a cell shows it.</summary>
    public char? Mark { get; private set; } = options.DecimalMark;

    /// <summary>What settled <see cref="Mark"/>, in words.</summary>
    public string MarkShownBy { get; private set; } = "as --decimal says";

    public string OrderShownBy { get; private set; } = "as --date-format says";

    public static string InWords(DateOrder order) =>
        order switch
        {
            DateOrder.Dmy => "day first",
            DateOrder.Mdy => "month first",
            _ => "year first",
        };

    public void SetMark(char mark, ReadOnlySpan<char> cell, int line) =>
        (Mark, MarkShownBy) = (mark, ShownBy(cell, line));

    /// <summary>Settles <see cref="Mark"/> if any cell of the table does.</summary>
    public void SurveyMark()
    {
        if (isMarkSurveyed)
            return;
        isMarkSurveyed = true;
        Survey(
            (rows, column) =>
            {
                if (
                    column != idColumn
                    && !rows.IsTyped(column)
                    && rows[column].ContainsAny('.', ',')
                    && new NumberText(rows[column]).OnlyMark() is { } mark
                )
                {
                    SetMark(mark, rows[column], rows.Line);
                }

                return Mark is not null;
            }
        );
    }

    /// <summary>The orders that the table's dates allow. Once one is left, a date that contradicts it is a bad cell.</summary>
    public IReadOnlyList<DateOrder> Orders(int dateColumn)
    {
        if (orders is not null)
            return orders;
        List<DateOrder> left = [.. Enum.GetValues<DateOrder>()];
        string last = "";
        Survey(
            (rows, column) =>
            {
                var text = rows[column];
                // Eight digits in another column are more likely a volume than a date.
                if (
                    text.SequenceEqual(last)
                    || (column != dateColumn && text.Count('/') + text.Count('.') + text.Count('-') < 2)
                )
                {
                    return false;
                }

                last = text.ToString();
                if (
                    DateText.Read(text) is not { NeedsOrder: true } date
                    || left.TrueForAll(order => date.In(order) is null)
                )
                {
                    return false;
                }

                if (left.RemoveAll(order => date.In(order) is null) > 0)
                    OrderShownBy = ShownBy(text, rows.Line);
                return left.Count == 1;
            }
        );
        return orders = left;
    }

    /// <summary>In a column of numbers NA is a missing one. In a column of text it may be North America.</summary>
    public bool HoldsNumbers(int wanted)
    {
        if (holdsNumbers.TryGetValue(wanted, out bool holds))
            return holds;
        bool isText = false;
        Survey(
            (rows, column) =>
            {
                if (column != wanted || NumberText.IsMissing(rows[column]))
                    return false;
                var number = new NumberText(rows[column]);
                isText = (number.With('.') ?? number.With(',')) is null;
                return true;
            }
        );
        return holdsNumbers[wanted] = !isText;
    }

    private static string ShownBy(ReadOnlySpan<char> cell, int line) =>
        $"as {Cells.Quote(cell.ToString())} on line {line} shows";

    private void Survey(Func<Rows, int, bool> settles)
    {
        using var rows = reopen();
        while (rows.Next())
        {
            for (int column = 0; column < rows.Width; column++)
            {
                if (settles(rows, column))
                    return;
            }
        }
    }
}
