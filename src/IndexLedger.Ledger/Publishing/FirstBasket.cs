using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Levels;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.Publishing;

internal static class FirstBasket
{
    /// <summary>
    /// The first day whose facts a supplied first basket reads; <see cref="Dates.End"/> if it reads none.
    /// </summary>
    public static async Task<LocalDate> HistoryStartAsync(LedgerView view, IndexTerms terms, IndexState state)
    {
        if (state.HasStarted() || terms.Rulebook.StartingBaskets is null)
            return Dates.End;

        var baskets = await Markets.LoadCachedAsync(view, Markets.StreamsOf(FactKind.Baskets));
        return terms.HistoryStartOfFirstBasket(baskets);
    }
}
