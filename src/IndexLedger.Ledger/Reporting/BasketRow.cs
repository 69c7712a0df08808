using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Reporting;

/// <summary>
/// One version of the basket behind a close. A row for each holding would take several times the disk.
/// </summary>
/// <param name="CarriedIds">The holdings that had no close.</param>
internal sealed record BasketRow(
    string IndexId,
    LocalDate EffectiveDate,
    long Position,
    IEnumerable<string> SecurityIds,
    IEnumerable<decimal> Shares,
    IEnumerable<decimal> Prices,
    IEnumerable<string> Currencies,
    IEnumerable<decimal> FxRates,
    IEnumerable<decimal?> Weights,
    string[] CarriedIds
)
{
    /// <param name="day">Null for one that was retracted, which then holds nothing.</param>
    public static BasketRow Of(IndexRecord index, LocalDate date, IndexDay? day, long position)
    {
        var basket = day?.AtClose().Basket ?? new Basket([]);
        decimal basketValue = basket.Value();
        var holdings = basket.ConstituentsAndCash(index.Rulebook.Currency).ToList();

        return new BasketRow(
            index.Id,
            date,
            position,
            SecurityIds: holdings.Select(holding => holding.Id),
            Shares: holdings.Select(holding => holding.Shares),
            Prices: holdings.Select(holding => holding.Price),
            Currencies: holdings.Select(holding => holding.Currency),
            FxRates: holdings.Select(holding => holding.Fx),
            Weights: holdings.Select(holding => WeightOf(holding, basketValue)),
            CarriedIds: day?.Level.Marks?.Carried ?? []
        );
    }

    /// <summary>Null in a basket that has lost all its value.</summary>
    public static decimal? WeightOf(Holding holding, decimal basketValue) =>
        basketValue == 0 ? null : Precision.Level(holding.Value() / basketValue);
}
