using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>Annual interest rates.</summary>
internal sealed class RateTable(Table table) : FactPerRowTable(table)
{
    private readonly int dateColumn = table.Header.Take("date");
    private readonly int seriesColumn = table.Header.Take("series");
    private readonly int valueColumn = table.Header.Take("value");

    public static void Read(Table table) => new RateTable(table).ReadRows();

    protected override Fact? ReadRow()
    {
        if (Cells.HasNoNumber(valueColumn))
        {
            SetAsideDayWithoutValue(dateColumn);
            return null;
        }
        return new InterestRate(
            Date: Cells.ReadDate(dateColumn),
            Series: Cells.ReadId(seriesColumn),
            Value: Cells.ReadNumber(valueColumn, NumberRange.InterestRate)
        );
    }
}
