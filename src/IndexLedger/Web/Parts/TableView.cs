using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Reports;

namespace IndexLedger.Web.Parts;

internal sealed record CellView(string Text, string Class, string? Link);

internal sealed record HeadView(string Label, string Class, string? SortLink, string? Sorted);

/// <summary>A report on a page. Cells that name an index, a security, a case or an event link to it.</summary>
/// <param name="Empty">Shown in place of no rows. It says what to do next.</param>
internal sealed record TableView(Report Report, ConsolePage Page, string Empty)
{
    private const int RowsPerPage = 250;

    /// <summary>The columns, in order; by default those that the report shows.</summary>
    public string[]? Columns { get; init; }

    /// <summary>True for the one table of a page that the address sorts, filters and pages.</summary>
    public bool IsMain { get; init; }

    public bool IsReversed { get; init; }

    public bool ShowsNotes { get; init; }

    public (string Column, Func<object, string> To)? Linked { get; init; }

    public string? Filter => IsMain ? Page.Asked("find") : null;

    public IEnumerable<HeadView> Heads => Shown().Select(column => Head(column.Item.Name, IsNumber(column)));

    public static string Label(string name) =>
        name switch
        {
            "id" => "Security",
            "fx" => "FX",
            _ => Capital(name)
                .Replace("_bp", ", bp")
                .Replace("ack_test", "ack-test")
                .Replace("Ex_date", "Ex-date")
                .Replace('_', ' '),
        };

    /// <summary>A report's title without the index that it starts with.</summary>
    public static string Heading(Report report) => Capital(report.Title.Split(": ", 2)[^1]);

    public static string Sentence(string text) => $"{Capital(text).TrimEnd('.')}.";

    public static string Tone(object? change) =>
        change is decimal or double && Convert.ToDouble(change) is not 0 and var number
            ? number > 0
                ? "up"
                : "down"
            : "";

    /// <summary>The rows of this page, and the links to the pages beside it.</summary>
    public (List<CellView[]> Rows, string Range, string? Previous, string? Next) Body()
    {
        var shown = Shown();
        bool[] numbers = [.. shown.Select(IsNumber)];
        var rows = Ordered()
            .Where(row =>
                Filter is null
                || shown.Exists(column =>
                    ReportWriter
                        .Readable(row[column.Index], column.Item.Show)
                        .Contains(Filter, StringComparison.OrdinalIgnoreCase)
                )
            )
            .ToList();
        int size = IsMain ? RowsPerPage : int.MaxValue / 2,
            last = Math.Max(0, rows.Count - 1) / size,
            at = int.TryParse(Page.Asked("p"), out int asked) ? Math.Clamp(asked, 1, last + 1) - 1 : 0;
        List<CellView[]> cells =
        [
            .. rows.Skip(at * size)
                .Take(size)
                .Select(row =>
                    shown.Select((column, place) => Cell(column.Item, row[column.Index], numbers[place])).ToArray()
                ),
        ];
        return (
            cells,
            $"{(at * size) + 1:N0}–{(at * size) + cells.Count:N0} of {rows.Count:N0}",
            at > 0 ? Page.Here(("p", at)) : null,
            at < last ? Page.Here(("p", at + 2)) : null
        );
    }

    private static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    private List<(int Index, Column Item)> Shown() =>
        Columns is null
            ? [.. Report.Columns.Index().Where(column => column.Item.Show != Show.Hidden)]
            :
            [
                .. Columns
                    .Select(Report.ColumnOf)
                    .Where(at => at >= 0 && Report.Rows.Any(row => row[at] is not (null or false or "")))
                    .Select(at => (at, Report.Columns[at])),
            ];

    private bool IsNumber((int Index, Column Item) column) =>
        Report.Rows.Any(row => row[column.Index] is decimal or double or int or long);

    private IEnumerable<object?[]> Ordered()
    {
        var rows = IsReversed ? Report.Rows.Reverse() : Report.Rows;
        if (
            !IsMain
            || Page.Asked("sort") is not { } sort
            || Report.ColumnOf(sort.TrimStart('-')) is not (>= 0 and var at)
        )
        {
            return rows;
        }

        var byValue = Comparer<object?>.Create(
            (a, b) =>
                a?.GetType() == b?.GetType() && a is IComparable value
                    ? value.CompareTo(b)
                    : string.CompareOrdinal($"{a}", $"{b}")
        );
        var filled = rows.OrderBy(row => row[at] is null);
        return sort.StartsWith('-')
            ? filled.ThenByDescending(row => row[at], byValue)
            : filled.ThenBy(row => row[at], byValue);
    }

    /// <summary>Numbers sort largest first, and text from A. A second click turns the order round.</summary>
    private HeadView Head(string name, bool isNumber)
    {
        string? sorted =
            !IsMain ? null
            : Page.Asked("sort") == name ? "ascending"
            : Page.Asked("sort") == $"-{name}" ? "descending"
            : null;
        bool descends = sorted is null ? isNumber : sorted == "ascending";
        return new(
            Label(name),
            isNumber ? "number" : "",
            IsMain ? Page.Here(("sort", descends ? $"-{name}" : name), ("p", null)) : null,
            sorted
        );
    }

    private CellView Cell(Column column, object? value, bool isNumber)
    {
        string text = ReportWriter.Readable(
            value,
            column.Show == Show.Hidden && value is decimal or double ? Show.Number : column.Show
        );
        if (column.Name is "status" or "outcome" or "kind" or "change" or "part")
            text = text.Replace('_', ' ');
        string look =
            isNumber ? $"number {(column.Show is Show.Change or Show.Points ? Tone(value) : "")}"
            : text.Length > 44 ? "prose"
            : "";
        return new(text, look, value is null ? null : LinkOf(column.Name, value));
    }

    private string? LinkOf(string column, object value) =>
        column switch
        {
            _ when Linked?.Column == column => Linked?.To(value),
            "index" => Page.Link($"/indices/{value}"),
            "id" or "security" when value is not Basket.CashId => Page.Link("/security", ("id", value)),
            "case" => Page.Link($"/cases/{value}"),
            "position" when Page.Actor.IsStaff => Page.Link($"/audit/events/{value}"),
            _ => null,
        };
}
