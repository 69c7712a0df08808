using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>Shares outstanding, and the fraction of them that floats.</summary>
internal sealed class ShareTable(Table table) : FactPerRowTable(table)
{
    private readonly int dateColumn = table.Header.Take("date");
    private readonly int idColumn = table.Header.Take("id");
    private readonly int sharesColumn = table.Header.Take("shares");
    private readonly int floatColumn = table.Header.Take("float");

    public static void Read(Table table) => new ShareTable(table).ReadRows();

    protected override Fact ReadRow() =>
        new ShareCount(
            Date: Cells.ReadDate(dateColumn),
            Id: Cells.ReadId(idColumn),
            Shares: Cells.ReadNumber(sharesColumn, NumberRange.ShareCount),
            FreeFloat: Cells.ReadOptionalNumber(floatColumn, NumberRange.FreeFloat) ?? 1
        );
}
