using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Queries;

/// <summary>The levels that an index took over. They follow its series, as the view knows those.</summary>
internal static class InheritedLevels
{
    /// <summary>In date order, all before the base date. A return type that has no level on a day has 0.</summary>
    public static async Task<List<DatedLevels>> ReadAsync(
        LedgerView view,
        IndexRecord index,
        LocalDate? from = null,
        LocalDate? through = null
    )
    {
        if (index.Rulebook.TakeOver?.History is not { } history || from >= index.Created.Date)
            return [];

        var imported = await ImportedLevels.LoadAsync(view);
        var price = imported.Of(history.PriceReturn);
        var total = imported.Of(history.TotalReturn);
        var net = imported.Of(history.NetReturn);
        var dates = price
            .Keys.Union(total.Keys)
            .Union(net.Keys)
            .Where(date => date < index.Created.Date && date.IsWithin(from, through));
        return
        [
            .. dates
                .Order()
                .Select(date => new DatedLevels(
                    date,
                    new IndexLevels(
                        price.GetValueOrDefault(date),
                        total.GetValueOrDefault(date),
                        net.GetValueOrDefault(date)
                    )
                )),
        ];
    }

    /// <summary>As days with no position, no divisor and no version.</summary>
    public static async Task<List<DaySummary>> AsDaysAsync(
        LedgerView view,
        IndexRecord index,
        LocalDate? from = null,
        LocalDate? through = null
    ) =>
        (await ReadAsync(view, index, from, through)).ConvertAll(day => new DaySummary(
            day.Date,
            day.Levels,
            Divisor: 0,
            Position: 0,
            Case: null,
            Carried: 0,
            DivisorChanges: null,
            Notices: null,
            Held: null,
            Implemented: null,
            Absorbs: null
        ));

    /// <summary>Null for a return type that an inherited day lacks.</summary>
    public static decimal? LevelOf(DaySummary day, Func<IndexLevels, decimal> returnType) =>
        day.Position == 0 && returnType(day.Levels) == 0 ? null : returnType(day.Levels);
}
