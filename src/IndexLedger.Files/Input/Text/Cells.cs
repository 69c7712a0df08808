using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using IndexLedger.Engine;
using IndexLedger.Engine.Market;

namespace IndexLedger.Files.Input;

/// <summary>Reads the cells of the current row. A bad cell is noted and a stand-in returned, so that one pass finds them all.</summary>
/// <remarks>What runs for every price is compiled in full at once: while the program starts up, the runtime puts off optimising hot code.</remarks>
internal sealed partial class Cells(
    Rows rows,
    Header header,
    Remarks remarks,
    Conventions conventions,
    ReadOptions options,
    TableLog log
)
{
    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> knownIds = new Dictionary<
        string,
        string
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Whether the current row had a problem.</summary>
    public bool IsBad { get; private set; }

    public int Line => rows.Line;

    public static string Printable(string text, int most) =>
        string.Concat(
            text.Take(most).Select(letter => char.IsControl(letter) || char.IsSurrogate(letter) ? ' ' : letter)
        ) + (text.Length > most ? "…" : "");

    public static string Quote(string text) => $"'{Printable(text, 40)}'";

    /// <summary>Moves to the next row of data that has the right number of cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next()
    {
        while (rows.Next())
        {
            IsBad = false;
            if (rows.SpansLines && SwallowsRows())
            {
                throw Stop(
                    -1,
                    "a quote opens here and takes in the rows below. Close it, or double it and put the cell in quotes."
                );
            }
            // Most rows have the date of the row before, which also shows that they are data.
            rowDate =
                remarks.IsInData && lastDateText.Length > 0 && rows[remarks.DateColumn].SequenceEqual(lastDateText)
                    ? lastDate
                    : null;
            if (rowDate is null && !remarks.IsData(rows))
                continue;
            if (rows.Width == header.Count || (rows.Width > header.Count && rows.FilledWidth() <= header.Count))
            {
                log.Rows++;
                return true;
            }
            Fail(
                -1,
                rows.Width > header.Count
                    ? $"the row has {rows.FilledWidth():N0} cells, and the header {header.Count}. Put quotes around a cell that holds the separator."
                    : $"the row has {Words.Count(rows.Width, "cell")}, and the header {header.Count}. Is the file cut short, or a quote not closed?"
            );
        }
        remarks.Finish();
        return false;
    }

    /// <summary>Whether the cell is empty or says that it has no value. NA and None do not: they may be a ticker, a country or a grade.</summary>
    public bool HasNoText(int column) => NumberText.IsMissing(rows[column]) && !MayBeAWord(rows[column]);

    public void Fail(int column, string cause)
    {
        IsBad = true;
        log.Problem(Line, column >= 0 ? header.Label(column) : null, cause);
    }

    /// <summary>For a fault that every later row would repeat.</summary>
    public TableException Stop(int column, string cause) => new(cause, Line, column >= 0 ? header.Label(column) : null);

    /// <summary>The current row gives no fact, and that is no mistake.</summary>
    public void SetAside(string reason)
    {
        log.Rows--;
        log.SetAside(Line, reason);
    }

    public string? OptionalText(int column)
    {
        var text = rows[column];
        if (text.Length > InputLimits.LongestCell)
            throw Stop(column, $"the cell has more than the limit of {InputLimits.LongestCell:N0} characters.");
        if (text.ContainsAnyInRange('\0', '\b') || text.ContainsAnyInRange('\u000E', '\u001F'))
            Fail(column, "the text holds a control character.");
        return text.IsEmpty ? null : text.ToString().Replace('\u00A0', ' ');
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string Id(int column) => OptionalId(column) ?? Missing(column, "");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string? OptionalId(int column)
    {
        var text = rows[column];
        if (knownIds.TryGetValue(text, out string? known))
            return known;
        if (HasNoText(column))
            return null;
        // The ways to keep a spreadsheet from dropping the zero of 0700.
        string id = (
            text is ['=', '"', _, .., '"'] ? text[2..^1]
            : text is ['\'', _, ..] ? text[1..]
            : text
        ).ToString();
        if (!InputLimits.IsId(id))
        {
            Fail(column, $"{Quote(id)} is no id: an id has at most {InputLimits.LongestId} characters, on one line.");
        }
        else if (SpoiledBySpreadsheet().IsMatch(id))
        {
            Fail(
                column,
                $"{Quote(id)} is what a spreadsheet made of an id. Format the column as text, and enter it again."
            );
        }
        else
        {
            knownIds[text] = id;
        }

        return id;
    }

    public string? OptionalCurrency(int column) =>
        HasNoText(column)
            ? null
            : Currencies.Parse(rows[column].ToString())
                ?? Bad(column, "is not a currency. Use a three-letter code such as USD.", "USD");

    public T Bad<T>(int column, string cause, T standIn)
    {
        Fail(column, $"{Quote(rows[column].ToString())} {cause}");
        return standIn;
    }

    public T Missing<T>(int column, T standIn)
    {
        Fail(
            column,
            $"the cell {(rows[column].IsEmpty ? "is empty" : $"says {Quote(rows[column].ToString())}")}, and a value is needed."
        );
        return standIn;
    }

    private static bool MayBeAWord(ReadOnlySpan<char> text) =>
        text is "NA" or "NAN" or "NAT" or "NIL" or "None" or "none" or "NONE";

    private void Note(string note) => log.Note(note);

    private bool SwallowsRows() =>
        rows.Separator is { } separator
        && header.Count > 1
        && rows.Filled()
            .Any(cell =>
                cell.Split('\n', '\r').Skip(1).Any(line => line.AsSpan().Count(separator) == header.Count - 1)
            );

    [GeneratedRegex(@"^([0-9]([.,][0-9]+)?E\+[0-9]+|#(REF!|VALUE!|NAME\?|DIV/0!|#+))$")]
    private static partial Regex SpoiledBySpreadsheet();
}
