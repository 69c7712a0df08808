using System.Text.RegularExpressions;

namespace IndexLedger.Files.Input;

/// <summary>Tells rows of data from the rest. Words above the first row or below the last are set aside; between rows they may change what follows, and are a problem.</summary>
/// <param name="dateColumn">-1 where rows have no date.</param>
internal sealed partial class Remarks(Header header, int dateColumn, int idColumn, TableLog log)
{
    private const int MostInAFooter = 1000;

    private readonly List<(int Line, string Text)> pending = [];
    private bool hasData;

    public int DateColumn => dateColumn;

    /// <summary>Whether the last row that was not blank was data.</summary>
    public bool IsInData => hasData && pending.Count == 0;

    public bool IsData(Rows rows)
    {
        if (
            IsInData
            && rows.Width > 1
            && rows[dateColumn]
                is [>= '0' and <= '9', .., >= '0' and <= '9']
                    or [>= '0' and <= '9', .., >= '0' and <= '9', 'Z']
        )
        {
            return true;
        }

        string[] cells = rows.Filled();
        if (Array.Find(cells, cell => cell.Length > 0) is not { } first)
            return false;
        if (header.IsRepeatedBy(cells))
        {
            log.SetAside(rows.Line, "the header again");
        }
        else if (
            Comment().IsMatch(first)
            && (first[0] == '#' || cells.All(cell => cell.Length == 0 || Comment().IsMatch(cell)))
        )
        {
            log.SetAside(rows.Line, "a comment or a ruled line");
        }
        else if (!IsWords(rows, cells, first))
        {
            return StartData();
        }
        else if (pending.Count < MostInAFooter)
        {
            pending.Add((rows.Line, first));
        }
        else
        {
            throw new TableException($"more than {MostInAFooter:N0} rows from here on hold no data.", pending[0].Line);
        }

        return false;
    }

    public void Finish()
    {
        foreach (var (line, text) in pending)
            log.SetAside(line, $"a footer: {Cells.Quote(text)}");
    }

    private bool StartData()
    {
        foreach (var (line, text) in pending)
        {
            if (hasData)
            {
                log.Problem(
                    line,
                    null,
                    $"{Cells.Quote(text)} stands between rows of data, and is none. Remove the row, or keep one table to a file."
                );
            }
            else
            {
                log.SetAside(line, $"a subtitle: {Cells.Quote(text)}");
            }
        }
        pending.Clear();
        return hasData = true;
    }

    private bool IsWords(Rows rows, string[] cells, string first)
    {
        int filled = cells.Count(cell => cell.Length > 0),
            firstColumn = Array.IndexOf(cells, first);
        bool isSparse = filled * 2 <= header.Count,
            isSentence = Sentence().IsMatch(first),
            isLabel = Label().IsMatch(first);
        bool isPhrase = filled == 1 && header.Count > 1 && first.Contains(' ') && first.Any(char.IsLetter);
        if (dateColumn >= 0)
        {
            // A row that has lost its date, or has a bad one, is a bad row.
            bool hasDate =
                DateText.Read(rows[dateColumn]) is not null
                || (
                    firstColumn == dateColumn
                    && first.Length <= 10
                    && char.IsAsciiDigit(first[0])
                    && !first.Contains(' ')
                );
            return !hasDate
                && (
                    isLabel
                    || isPhrase
                    || (isSentence && (isSparse || rows.Width != header.Count || firstColumn == dateColumn))
                );
        }
        bool hasNoId = rows[idColumn].IsEmpty;
        return isPhrase
            || (isSentence && (firstColumn == idColumn || (isSparse && (hasNoId || pending.Count > 0))))
            || (
                isLabel
                && header.Count > 1
                && (hasNoId || (firstColumn == idColumn && cells.Count(cell => cell.Any(char.IsLetter)) == 1))
            );
    }

    [GeneratedRegex(@"^(#(\s|$|[A-Za-z]{2,}\s)|[-=*_+ ]{3,}$)")]
    private static partial Regex Comment();

    [GeneratedRegex(@"^©|\p{L}:(\s|$)|^\W*(\S+\s+){4}\S|^\*+\s*\p{L}")]
    private static partial Regex Sentence();

    [GeneratedRegex(
        @"^((grand |sub)?totals?|sum|count|average|source|notes?|disclaimer|copyright|end|eof)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Label();
}
