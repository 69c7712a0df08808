using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>A kind of table: what tells it, and how its rows become facts.</summary>
/// <param name="RequiredColumns">The first is its date, if it has one.</param>
internal sealed record Layout(FactKind Kind, string[] RequiredColumns, Action<Table> Read)
{
    private static readonly string[] DateColumnNames = ["date", "ex_date", "time", "added", "from"];

    /// <summary>What else must hold of the table.</summary>
    public Func<TablePreview, bool> Condition { get; init; } = _ => true;

    /// <summary>Whether it is a <see cref="WideTable"/>, whose columns have no fixed names.</summary>
    private bool IsWide => RequiredColumns.Length == 0;

    public static Layout Wide(FactKind kind, Func<TablePreview, bool> condition, Action<Table> read) =>
        new(kind, RequiredColumns: [], read) { Condition = preview => WideTable.IsWide(preview) && condition(preview) };

    public bool IsAllowedBy(ReadOptions options) => options.Kind is null || options.Kind == Kind;

    public bool Fits(TablePreview preview) =>
        IsAllowedBy(preview.Options) && preview.Header.Has(RequiredColumns) && Condition(preview);

    public int FindDateColumn(Header header)
    {
        if (IsWide)
            return WideTable.FindDateColumn(header);
        string firstName = RequiredColumns[0];
        return DateColumnNames.Contains(firstName) ? header.Find(firstName) : Header.NoColumn;
    }

    public int FindIdColumn(Header header) => RequiredColumns.Contains("id") ? header.Find("id") : Header.NoColumn;
}
