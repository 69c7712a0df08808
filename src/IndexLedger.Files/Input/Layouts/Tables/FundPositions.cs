using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>
/// A fund's stocks as a basket: by their quantities, which are exact; or else by value, or by weight.
/// </summary>
internal sealed class FundPositions
{
    /// <summary>A fund can be overdrawn.</summary>
    private static readonly NumberRange OtherAssetWeight = NumberRange.Weight with { Min = -100 };

    private readonly Cells cells;
    private readonly BasketRows baskets;
    private readonly int column;
    private readonly BasketTerms terms;
    private readonly NumberRange range;
    private readonly bool isByWeight;

    public FundPositions(Table table)
    {
        var header = table.Header;
        cells = table.Cells;

        bool hasQuantities = header.Has("index_shares");
        isByWeight = !hasQuantities && !header.Has("market_value");
        terms = hasQuantities ? BasketTerms.Shares : BasketTerms.Weight;
        range = isByWeight ? NumberRange.Weight : NumberRange.IndexShares;
        column = hasQuantities
            ? header.Take("index_shares")
            : header.TakeEither("market_value", fallbackName: "weight");
        baskets = new BasketRows(table)
        {
            IsByValue = !hasQuantities && !isByWeight,
            OtherWeight = isByWeight ? 0 : null,
        };
        BasketRows.RefuseShorts(table);
    }

    /// <summary>Cash and the like are no part of the basket, but show that the file's weights are all there.</summary>
    public void CountOtherAsset()
    {
        if (isByWeight)
            baskets.OtherWeight += cells.ReadOptionalNumber(column, OtherAssetWeight) ?? 0;
    }

    public void Add(string name, LocalDate date, string id)
    {
        var holding = new BasketLine(id, cells.ReadNumber(column, range));
        if (!cells.IsRowBad)
            baskets.Add(name, date, new BasketRow(cells.Line, terms, holding));
    }

    public void Finish() => baskets.Finish();
}
