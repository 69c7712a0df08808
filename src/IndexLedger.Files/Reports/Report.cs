namespace IndexLedger.Files.Reports;

/// <summary>
/// A result as a table. The command line, the API, subscriber files and the console all render this one shape.
/// </summary>
/// <param name="Rows">Cells are null, text, numbers, booleans, dates, instants or JSON.</param>
public sealed record Report(string Title, IReadOnlyList<Column> Columns, IReadOnlyList<object?[]> Rows)
{
    /// <summary>What a reader should know beside the rows.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Set where it is one of the files that subscribers get.</summary>
    public string? FileName { get; init; }

    /// <summary>The ledger position at which it was answered.</summary>
    public long? Position { get; init; }

    /// <returns>-1 where there is none.</returns>
    public int ColumnOf(string name) => Columns.ToList().FindIndex(column => column.Name == name);

    /// <summary>With a row for each item.</summary>
    public static Report Of<T>(
        string title,
        IEnumerable<T> items,
        params IReadOnlyList<(string Name, Show Show, Func<T, object?> Cell)> columns
    )
    {
        var headings = columns.Select(column => new Column(column.Name, column.Show));
        var rows = items.Select(item => columns.Select(column => column.Cell(item)).ToArray());
        return new Report(title, [.. headings], [.. rows]);
    }
}
