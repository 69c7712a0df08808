using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

internal static class Layouts
{
    private static readonly Layout Actions = new(FactKind.Actions, ["ex_date", "id", "type"], OneFact(ActionRows.Bind));
    private static readonly Layout Members = new(
        FactKind.Members,
        ["added", "id", "universe"],
        MemberTables.ReadSpells
    );
    private static readonly Layout Ticks = new(FactKind.Ticks, ["time", "id", "price"], TickTable.Read)
    {
        Where = top => top.Header.HasKeys("time", "price"),
    };
    private static readonly Layout Prices = new(FactKind.Prices, ["date", "id", "close"], PriceTable.Read);
    private static readonly Layout Shares = new(FactKind.Shares, ["date", "id", "shares"], OneFact(PlainRows.Shares));
    private static readonly Layout Fx = new(FactKind.Fx, ["date", "currency", "per_usd"], OneFact(PlainRows.Fx));
    private static readonly Layout Rates = new(FactKind.Rates, ["date", "series", "value"], OneFact(PlainRows.Rates));
    private static readonly Layout Withholding = new(
        FactKind.Withholding,
        ["date", "country", "rate"],
        OneFact(PlainRows.Withholding)
    );
    private static readonly Layout Fields = new(FactKind.Fields, ["date", "id"], AttributeTables.ReadFields);
    private static readonly Layout Calendars = new(
        FactKind.Calendars,
        ["from", "through", "calendar"],
        OneFact(PlainRows.Calendars)
    );
    private static readonly Layout Closures = new(FactKind.Closures, ["date", "calendar"], OneFact(PlainRows.Closures));
    private static readonly Layout Adjustments = new(
        FactKind.Adjustments,
        ["from", "through", "id", "closes"],
        OneFact(PlainRows.Adjustments)
    );
    private static readonly Layout Securities = new(
        FactKind.Securities,
        ["id", "name"],
        AttributeTables.ReadSecurities
    );

    /// <summary>One for each kind, in the columns that are our own.</summary>
    public static readonly Layout[] Own =
    [
        Prices,
        Actions,
        Securities,
        Shares,
        Members,
        Fields,
        Ticks,
        Fx,
        Rates,
        Withholding,
        Closures,
        Calendars,
        Adjustments,
    ];

    /// <summary>The first that fits a table is its layout.</summary>
    public static readonly Layout[] All =
    [
        Actions,
        new(FactKind.Actions, ["date", "id", "type"], OneFact(ActionRows.Bind))
        {
            Where = top => top.Header.Has("amount") || top.Header.Has("ratio"),
        },
        Adjustments,
        Members,
        Ticks,
        new(FactKind.Members, ["id"], MemberTables.ReadHoldings) { Where = MemberTables.IsHoldings },
        new(FactKind.Ticks, ["time", "close"], TickTable.Read) { Where = TickTable.IsIntraday },
        Prices,
        new(FactKind.Prices, ["date", "id", "adj_close"], PriceTable.Read),
        Shares,
        Fx,
        Rates,
        Withholding,
        new(FactKind.Actions, ["date"], PriceTable.Read)
        {
            Where = top =>
                top.Options.Kind == FactKind.Actions && (top.Header.Has("dividend") || top.Header.Has("split")),
        },
        Fields,
        Calendars,
        Closures,
        Securities,
        new(FactKind.Members, ["added", "id"], MemberTables.ReadSpells),
        new(FactKind.Members, ["id"], MemberTables.ReadHoldings) { Where = top => top.Header.Count == 1 },
        new(FactKind.Prices, ["date", "close"], PriceTable.Read)
        {
            Where = top => !WideTables.HasTickerNamedLikeAClose(top),
        },
        new(FactKind.Prices, ["date", "adj_close"], PriceTable.Read),
        Wide(FactKind.Fx, WideTables.IsFx, WideTables.ReadFx),
        Wide(FactKind.Rates, WideTables.IsRates, WideTables.ReadRates),
        Wide(FactKind.Prices, WideTables.IsPrices, WideTables.ReadPrices),
    ];

    private static Layout Wide(FactKind kind, Func<TableTop, bool> fits, Action<Table> read) =>
        new(kind, [], read) { Where = top => WideTables.IsWide(top) && fits(top), DateColumn = WideTables.DateColumn };

    private static Action<Table> OneFact(Func<Header, Cells, Func<Fact?>> bind) =>
        table =>
        {
            var read = bind(table.Header, table.Cells);
            table.Header.RefuseSlips();
            while (table.Cells.Next())
            {
                if (read() is { } fact && !table.Cells.IsBad)
                    table.Facts.Add(fact, table.Cells.Line);
            }
        };
}
