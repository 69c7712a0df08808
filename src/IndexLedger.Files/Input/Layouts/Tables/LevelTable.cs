using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>Somebody else's published levels.</summary>
internal sealed class LevelTable(Table table) : FactPerRowTable(table)
{
    private readonly int dateColumn = table.Header.Take("date");
    private readonly int seriesColumn = table.Header.Take("series");
    private readonly int levelColumn = table.Header.TakeAs(FindLevels(table.Preview), "level");

    private string OnlySeries { get; } =
        table.Header.Has("series")
            ? ""
            : table.Options.Id
                ?? throw new TableException("these are levels of a series that the file does not name. Give --id.");

    public static void Read(Table table) => new LevelTable(table).ReadRows();

    /// <summary>The column of that name, or the closes, or else the only one beside the dates.</summary>
    public static int FindLevels(TablePreview preview)
    {
        var header = preview.Header;
        if (Array.Find(["level", "close"], name => header.Has(name)) is { } name)
            return header.Find(name);

        var others = Enumerable
            .Range(0, header.Count)
            .Where(column => header.HasLabel(column) && column != header.Find("date"));
        return others.ToList() is [var only] ? only : Header.NoColumn;
    }

    protected override Fact? ReadRow()
    {
        if (Cells.HasNoNumber(levelColumn))
        {
            SetAsideDayWithoutValue(dateColumn);
            return null;
        }
        return new SeriesLevel(
            Date: Cells.ReadDate(dateColumn),
            Series: seriesColumn == Header.NoColumn ? OnlySeries : Cells.ReadId(seriesColumn),
            Level: Cells.ReadNumber(levelColumn, NumberRange.Positive)
        );
    }
}
