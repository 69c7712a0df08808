using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>
/// A fund's stocks as a basket: by their quantities, which are exact; or else by value, or by weight.
/// </summary>
internal sealed class FundPositions
{
    private readonly Cells cells;
    private readonly BasketRows baskets;
    private readonly int column;
    private readonly BasketTerms terms;
    private readonly NumberRange range;

    public FundPositions(Table table)
    {
        var header = table.Header;
        cells = table.Cells;
        baskets = new BasketRows(table) { MayLackWeight = true };

        bool hasQuantities = header.Has("index_shares");
        bool isByWeight = !hasQuantities && !header.Has("market_value");
        terms = hasQuantities ? BasketTerms.Shares : BasketTerms.Weight;
        range = isByWeight ? NumberRange.Weight : NumberRange.IndexShares;
        column = hasQuantities
            ? header.Take("index_shares")
            : header.TakeEither("market_value", fallbackName: "weight");
    }

    public void Add(string name, LocalDate date, string id)
    {
        var holding = new BasketLine(id, cells.ReadNumber(column, range));
        if (!cells.IsRowBad)
            baskets.Add(name, date, new BasketRow(cells.Line, terms, holding));
    }

    public void Finish() => baskets.Finish();
}
