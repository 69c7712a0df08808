using IndexLedger.Drawing;
using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Web.Parts;

/// <summary>
/// The heads and cells of a table, sorted, filtered and paged as the address asks. Cells that name an index, a
/// security, a case or an event link to it.
/// </summary>
internal sealed class TableLayout
{
    private const int RowsPerPage = 250;
    private const int MaxRowsWithoutTools = 25;
    private const int MaxUnwrappedLength = 44;

    private const string Ascending = "ascending";
    private const string Descending = "descending";

    private readonly TableView view;
    private readonly List<ShownColumn> columns;
    private readonly int matchingRows;
    private readonly int pageCount = 1;

    /// <summary>Counted from 1.</summary>
    private readonly int pageNumber = 1;

    public TableLayout(TableView view)
    {
        this.view = view;
        columns = [.. ChooseColumns().Select(DescribeColumn)];

        var rows = SortRows().Where(MatchesFilter).ToList();
        matchingRows = rows.Count;
        if (view.IsMain)
        {
            pageCount = (Math.Max(0, rows.Count - 1) / RowsPerPage) + 1;
            if (int.TryParse(Page.QueryValue("p"), out int askedFor))
                pageNumber = Math.Clamp(askedFor, min: 1, max: pageCount);
            rows = [.. rows.Skip(RowsBefore).Take(RowsPerPage)];
        }

        Rows = rows.ConvertAll(LayOutRow);
    }

    public IEnumerable<Head> Heads => columns.Select(LayOutHead);

    /// <summary>Those of the page that is shown.</summary>
    public IReadOnlyList<Cell[]> Rows { get; }

    /// <summary>Whether it is long enough for a filter and links to other pages.</summary>
    public bool HasTools => view.IsMain && Report.Rows.Count > MaxRowsWithoutTools;

    public string? Filter => view.IsMain ? Page.QueryValue("find") : null;

    public string RowRange =>
        Rows.Count == 0 ? "" : $"{RowsBefore + 1:N0}–{RowsBefore + Rows.Count:N0} of {matchingRows:N0}";

    public string? PreviousPage => pageNumber > 1 ? Page.LinkToSelf(("p", pageNumber - 1)) : null;

    public string? NextPage => pageNumber < pageCount ? Page.LinkToSelf(("p", pageNumber + 1)) : null;

    public string WhenEmpty => Filter is null ? view.WhenEmpty : "No row matches. Clear the filter to see them all.";

    public IReadOnlyList<string> Notes => view.ShowsNotes ? Report.Notes : [];

    private ConsolePage Page => view.Page;

    private Report Report => view.Report;

    private int RowsBefore => (pageNumber - 1) * RowsPerPage;

    /// <summary>A column's name, with a minus before it for descending order.</summary>
    private string? Sort => view.IsMain ? Page.QueryValue("sort") : null;

    private IEnumerable<int> ChooseColumns()
    {
        if (view.Columns is null)
            return Enumerable.Range(0, Report.Columns.Count).Where(index => Report.Columns[index].Show != Show.Hidden);
        return view.Columns.Select(Report.ColumnOf).Where(index => index >= 0 && HasAnyValue(index));
    }

    private bool HasAnyValue(int column) => Report.Rows.Any(row => row[column] is not (null or false or ""));

    private ShownColumn DescribeColumn(int index)
    {
        var column = Report.Columns[index];
        bool isNumber = Report.Rows.Any(row => row[index] is decimal or double or int or long);
        return new ShownColumn(index, column.Name, column.Show, isNumber);
    }

    private IEnumerable<object?[]> SortRows()
    {
        var rows = view.IsReversed ? Report.Rows.Reverse() : Report.Rows;
        if (Sort is not { } sort)
            return rows;

        int column = Report.ColumnOf(sort.TrimStart('-'));
        if (column < 0)
            return rows;

        var blanksLast = rows.OrderBy(row => row[column] is null);
        var comparer = Comparer<object?>.Create(CompareValues);
        return sort.StartsWith('-')
            ? blanksLast.ThenByDescending(row => row[column], comparer)
            : blanksLast.ThenBy(row => row[column], comparer);
    }

    private static int CompareValues(object? left, object? right)
    {
        if (left is IComparable comparable && left.GetType() == right?.GetType())
            return comparable.CompareTo(right);
        return string.CompareOrdinal($"{left}", $"{right}");
    }

    private bool MatchesFilter(object?[] row)
    {
        if (Filter is not { } filter)
            return true;

        var texts = columns.Select(column => ReportWriter.Readable(row[column.Index], column.Show));
        return texts.Any(text => text.Contains(filter, StringComparison.OrdinalIgnoreCase));
    }

    private string WidthClass(ShownColumn column) =>
        view.OnPhones?.Contains(column.Name) switch
        {
            null => "",
            true => "on-phones",
            false => "not-on-phones",
        };

    private Head LayOutHead(ShownColumn column)
    {
        string? order = FindOrder(column);
        return new Head(
            Label: Display.Label(column.Name),
            CssClass: $"{(column.IsNumber ? "number" : "")} {WidthClass(column)}",
            SortLink: view.IsMain ? LinkToSort(column, order) : null,
            Order: order
        );
    }

    private string? FindOrder(ShownColumn column)
    {
        if (Sort == column.Name)
            return Ascending;
        return Sort == $"-{column.Name}" ? Descending : null;
    }

    /// <summary>Numbers sort largest first, and text from A. A second click turns the order round.</summary>
    private string LinkToSort(ShownColumn column, string? currentOrder)
    {
        bool descends = currentOrder is null ? column.IsNumber : currentOrder == Ascending;
        string sort = descends ? $"-{column.Name}" : column.Name;
        return Page.LinkToSelf(("sort", sort), ("p", null));
    }

    private Cell[] LayOutRow(object?[] row) => [.. columns.Select(column => LayOutCell(column, row[column.Index]))];

    private Cell LayOutCell(ShownColumn column, object? value)
    {
        string text = FormatValue(column, value);
        string? link = value is null ? null : FindLink(column.Name, value);
        return new Cell(text, $"{ChooseCssClass(column, value, text)} {WidthClass(column)}", link);
    }

    private static string FormatValue(ShownColumn column, object? value)
    {
        // A page may ask for a column that the report hides.
        bool isHiddenNumber = column.Show == Show.Hidden && value is decimal or double;
        string text = ReportWriter.Readable(value, isHiddenNumber ? Show.Number : column.Show);

        bool isInSnakeCase = column.Name is "status" or "outcome" or "kind" or "change" or "part";
        return isInSnakeCase ? text.Replace('_', ' ') : text;
    }

    private static string ChooseCssClass(ShownColumn column, object? value, string text)
    {
        if (!column.IsNumber)
            return text.Length > MaxUnwrappedLength ? "prose" : "";

        string direction = column.Show is Show.Change or Show.Points ? Display.DirectionClass(value) : "";
        return $"number {direction}";
    }

    private string? FindLink(string column, object value)
    {
        if (view.Link?.Column == column)
            return view.Link.AddressOf(value);

        return column switch
        {
            "index" when value is not Grant.EveryIndex => Page.Link($"/indices/{value}"),
            "id" or "security" when value is not Basket.CashId => Page.Link("/security", ("id", value)),
            "case" => Page.Link($"/cases/{value}"),
            "position" when Page.Actor.IsStaff => Page.Link($"/audit/events/{value}"),
            _ => null,
        };
    }

    /// <param name="Order">For <c>aria-sort</c>; null where the table is not sorted by this column.</param>
    public sealed record Head(string Label, string CssClass, string? SortLink, string? Order);

    public sealed record Cell(string Text, string CssClass, string? Link);

    /// <param name="Index">Its place in the report's rows.</param>
    private sealed record ShownColumn(int Index, string Name, Show Show, bool IsNumber);
}
