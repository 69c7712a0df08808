using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;

namespace IndexLedger.Files.Providers;

/// <summary>A provider's constituents at a close.</summary>
internal sealed class ProviderHoldingTable(Table table)
{
    private readonly Cells cells = table.Cells;
    private readonly int dateColumn = table.Header.Take("date");
    private readonly IdReader ids = IdReader.Take(table);
    private readonly int sharesColumn = table.Header.Take("index_shares");
    private readonly int priceColumn = table.Header.Take("close");
    private readonly int indexColumn = table.Header.TakeIfThere("index", "universe");
    private readonly int currencyColumn = table.Header.TakeIfThere("currency");
    private readonly int fxColumn = table.Header.TakeIfThere("fx", "fx_rate");
    private readonly int divisorColumn = table.Header.TakeIfThere("divisor");

    public void ReadInto(List<ProviderHolding> holdings)
    {
        // Index shares have their factors in them already.
        bool areIndexShares = table.Header.KeyOf(sharesColumn) == "indexshares";
        int[] factorColumns = areIndexShares
            ? []
            : [table.Header.TakeIfThere("float"), table.Header.TakeIfThere("factor")];
        LocalDate? onlyDate = dateColumn == Header.NoColumn ? MemberListDate.Find(table) : null;
        while (cells.MoveNext())
        {
            // The file of a retracted day has one row, with no security.
            if (ids.Text().Length == 0 && cells.HasNoNumber(sharesColumn))
                continue;

            var holding = ReadRow(onlyDate ?? cells.ReadDate(dateColumn), factorColumns);
            if (cells.IsRowBad)
                continue;

            if (holding.Id != Basket.CashId)
            {
                table.Facts.Add(
                    new FieldValue(holding.Date, holding.Id, Name: $"{holdings.Count}", Value: ""),
                    cells.Line
                );
            }

            holdings.Add(holding);
        }
    }

    private ProviderHolding ReadRow(LocalDate date, int[] factorColumns)
    {
        string id = ids.Text() == Basket.CashId ? Basket.CashId : ids.Read(date);
        decimal shares = cells.ReadNumber(sharesColumn, NumberRange.IndexShares);
        foreach (int column in factorColumns)
            shares *= cells.ReadOptionalNumber(column, NumberRange.Factor) ?? 1;

        return new ProviderHolding(date, id, shares, cells.ReadNumber(priceColumn, NumberRange.NotNegative))
        {
            Index = cells.ReadOptionalId(indexColumn),
            Currency = cells.ReadOptionalCurrency(currencyColumn),
            Fx = cells.ReadOptionalNumber(fxColumn, NumberRange.Positive),
            Divisor = cells.ReadOptionalNumber(
                divisorColumn,
                NumberRange.Positive with
                {
                    Max = 1e17m,
                    Description = "above zero",
                }
            ),
        };
    }
}
