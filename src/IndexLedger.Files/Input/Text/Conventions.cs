namespace IndexLedger.Files.Input;

/// <summary>
/// A table's decimal mark and order of day and month. Only a cell that could be read two ways starts a survey of the
/// table for one that cannot.
/// </summary>
/// <param name="reopen">Gives the table again, on its header row.</param>
internal sealed class Conventions(Func<RowReader> reopen, ReadOptions options, int idColumn)
{
    private readonly Dictionary<int, bool> holdsNumbersByColumn = [];
    private bool isDecimalMarkSurveyed;
    private List<DateOrder>? dateOrders = options.DateOrder is { } order ? [order] : null;

    /// <summary>Null until the option or a cell shows it.</summary>
    public char? DecimalMark { get; private set; } = options.DecimalMark;

    /// <summary>What settled <see cref="DecimalMark"/>, in words.</summary>
    public string DecimalMarkBasis { get; private set; } = "as --decimal says";

    /// <summary>What last narrowed the orders of dates, in words.</summary>
    public string DateOrderBasis { get; private set; } = "as --date-format says";

    public static string Describe(DateOrder order) =>
        order switch
        {
            DateOrder.Dmy => "day first",
            DateOrder.Mdy => "month first",
            _ => "year first",
        };

    public void SetDecimalMark(char mark, ReadOnlySpan<char> cell, int line)
    {
        DecimalMark = mark;
        DecimalMarkBasis = DescribeBasis(cell, line);
    }

    /// <summary>Settles <see cref="DecimalMark"/> if any cell of the table does.</summary>
    public void SurveyDecimalMark()
    {
        if (isDecimalMarkSurveyed)
            return;
        isDecimalMarkSurveyed = true;

        using var rows = reopen();
        foreach (int column in VisitCells(rows))
        {
            var text = rows[column];
            if (column == idColumn || rows.IsTyped(column) || !text.ContainsAny('.', ','))
                continue;
            if (new NumberText(text).FindOnlyMark() is { } mark)
            {
                SetDecimalMark(mark, text, rows.Line);
                return;
            }
        }
    }

    /// <summary>
    /// The orders that the table's dates allow. Once one is left, a date that contradicts it is a bad cell.
    /// </summary>
    public IReadOnlyList<DateOrder> FindDateOrders(int dateColumn)
    {
        dateOrders ??= SurveyDateOrders(dateColumn);
        return dateOrders;
    }

    /// <summary>In a column of numbers NA is a missing one. In a column of text it may be North America.</summary>
    public bool HoldsNumbers(int column)
    {
        if (!holdsNumbersByColumn.TryGetValue(column, out bool holdsNumbers))
        {
            holdsNumbers = !IsFirstValueText(column);
            holdsNumbersByColumn[column] = holdsNumbers;
        }
        return holdsNumbers;
    }

    private List<DateOrder> SurveyDateOrders(int dateColumn)
    {
        List<DateOrder> possibleOrders = [.. Enum.GetValues<DateOrder>()];
        string lastText = "";
        using var rows = reopen();
        foreach (int column in VisitCells(rows))
        {
            var text = rows[column];
            if (text.SequenceEqual(lastText))
                continue;
            // Eight digits in another column are more likely a volume than a date.
            if (column != dateColumn && !HasDateSeparators(text))
                continue;
            lastText = text.ToString();

            var written = DateText.Read(text);
            if (written is null || !written.NeedsOrder)
                continue;
            var fittingOrders = possibleOrders.FindAll(order => written.In(order) is not null);
            if (fittingOrders.Count == 0 || fittingOrders.Count == possibleOrders.Count)
                continue;
            possibleOrders = fittingOrders;
            DateOrderBasis = DescribeBasis(text, rows.Line);
            if (possibleOrders.Count == 1)
                break;
        }
        return possibleOrders;
    }

    private bool IsFirstValueText(int column)
    {
        using var rows = reopen();
        while (rows.MoveNext())
        {
            if (!NumberText.IsMissing(rows[column]))
                return !new NumberText(rows[column]).IsNumber;
        }
        return false;
    }

    private static bool HasDateSeparators(ReadOnlySpan<char> text) =>
        text.Count('/') + text.Count('.') + text.Count('-') >= 2;

    private static string DescribeBasis(ReadOnlySpan<char> cell, int line) =>
        $"as {MessageText.Quote(cell)} on line {line} shows";

    /// <summary>Moves <paramref name="rows"/> down the table, and gives each column of each row.</summary>
    private static IEnumerable<int> VisitCells(RowReader rows)
    {
        while (rows.MoveNext())
        {
            for (int column = 0; column < rows.Width; column++)
                yield return column;
        }
    }
}
