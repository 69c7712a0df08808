using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>The tax that each country withholds from dividends.</summary>
internal sealed class WithholdingTable(Table table) : FactPerRowTable(table)
{
    private readonly int dateColumn = table.Header.Take("date");
    private readonly int countryColumn = table.Header.Take("country");
    private readonly int rateColumn = table.Header.Take("rate");

    public static void Read(Table table) => new WithholdingTable(table).ReadRows();

    protected override Fact ReadRow() =>
        new WithholdingRate(
            Date: Cells.ReadDate(dateColumn),
            Country: Cells.ReadId(countryColumn).ToUpperInvariant(),
            Rate: Cells.ReadNumber(rateColumn, NumberRange.TaxRate)
        );
}
