using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Files.Input;

/// <summary>Exchange rates, in units for one US dollar.</summary>
internal sealed class FxTable(Table table) : FactPerRowTable(table)
{
    private readonly int dateColumn = table.Header.Take("date");
    private readonly int currencyColumn = table.Header.Take("currency");
    private readonly int spotColumn = table.Header.Take("per_usd");
    private readonly int forwardColumn = table.Header.Take("forward_1m");

    public static void Read(Table table) => new FxTable(table).ReadRows();

    protected override Fact? ReadRow()
    {
        if (Cells.HasNoNumber(spotColumn))
        {
            SetAsideDayWithoutValue(dateColumn);
            return null;
        }
        var date = Cells.ReadDate(dateColumn);
        string currency = Cells.ReadCurrency(currencyColumn);
        decimal spot = Cells.ReadNumber(spotColumn, NumberRange.Positive);
        decimal? forward = Cells.ReadOptionalNumber(forwardColumn, NumberRange.Positive);

        string majorUnit = Currencies.Unit(currency).Major;
        if (majorUnit != currency)
            Cells.ReportProblem(currencyColumn, $"give the rate of {majorUnit}; that of {currency} follows from it.");
        if (currency == "USD" && spot != 1 && !Cells.IsRowBad)
        {
            const string cause = "a US dollar is 1 per US dollar. Are these rates against another currency?";
            Cells.ReportProblem(spotColumn, cause);
        }
        return new FxRate(date, currency, PerUsd: spot, Forward: forward);
    }
}
