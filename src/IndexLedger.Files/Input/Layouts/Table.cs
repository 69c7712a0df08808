using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>A row taken for the header, with what stands around it: enough to tell the layout.</summary>
/// <param name="Sample">The first rows below it that are not blank.</param>
internal sealed record TableTop(
    Header Header,
    IReadOnlyList<(int Line, string[] Cells)> Titles,
    IReadOnlyList<string[]> Sample,
    string Stem,
    ReadOptions Options
)
{
    /// <summary>The sample's cells of one column.</summary>
    public IEnumerable<string> Below(int column) => Sample.Select(row => row.ElementAtOrDefault(column) ?? "");
}

/// <summary>A table being read.</summary>
internal sealed record Table(TableTop Top, Cells Cells, FactCollector Facts, TableLog Log)
{
    public Header Header => Top.Header;

    public ReadOptions Options => Top.Options;

    /// <summary>The id of each row: from its column, or else one for all, from the option or the file's name.</summary>
    public Func<string> Ids()
    {
        if (Header["id"] is >= 0 and var column)
            return () => Cells.Id(column);
        string id = Options.Id
            ?? FileNames.Ticker(Top.Stem)
            ?? throw new TableException(
                "no column names the security, and nor does the file's name. Give --id, or name the file after it in capitals, as in AAPL.csv; or name the column with --map id=COLUMN."
            );
        Log.Note($"the security is {id}, {(Options.Id is null ? "by the file's name" : "as --id says")}");
        return () => id;
    }
}

/// <summary>A kind of table: what tells it, and how its rows become facts.</summary>
/// <param name="Needs">The columns that it must have. The first is its date, if it has one.</param>
internal sealed record Layout(FactKind Kind, string[] Needs, Action<Table> Read)
{
    /// <summary>What else must hold of it.</summary>
    public Func<TableTop, bool> Where { get; init; } = _ => true;

    public Func<TableTop, int> DateColumn { get; init; } =
        top => Needs is ["date" or "ex_date" or "time" or "added" or "from", ..] ? top.Header.Find(Needs[0]) : -1;

    public bool Fits(TableTop top) => (top.Options.Kind ?? Kind) == Kind && top.Header.Has(Needs) && Where(top);
}
