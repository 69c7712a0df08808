using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>Every layout that can be read.</summary>
internal static class Layouts
{
    private static readonly Layout Prices = new(FactKind.Prices, ["date", "id", "close"], PriceTable.Read);
    private static readonly Layout Actions = new(FactKind.Actions, ["ex_date", "id", "type"], ActionTable.Read);
    private static readonly Layout Securities = new(FactKind.Securities, ["id", "name"], SecurityTable.Read);
    private static readonly Layout Shares = new(FactKind.Shares, ["date", "id", "shares"], ShareTable.Read);
    private static readonly Layout Members = new(FactKind.Members, ["added", "id", "universe"], MemberTable.Read);
    private static readonly Layout Fields = new(FactKind.Fields, ["date", "id"], FieldTable.Read);
    private static readonly Layout Fx = new(FactKind.Fx, ["date", "currency", "per_usd"], FxTable.Read);
    private static readonly Layout Rates = new(FactKind.Rates, ["date", "series", "value"], RateTable.Read);
    private static readonly Layout Levels = new(FactKind.Levels, ["date", "series", "level"], LevelTable.Read);
    private static readonly Layout Closures = new(FactKind.Closures, ["date", "calendar"], ClosureTable.Read);

    private static readonly Layout Baskets = new(FactKind.Baskets, ["date", "basket", "id"], BasketTable.Read)
    {
        Condition = BasketTable.Fits,
    };

    private static readonly Layout Ticks = new(FactKind.Ticks, ["time", "id", "price"], TickTable.Read)
    {
        Condition = preview => TickTable.HasOurColumns(preview.Header),
    };

    private static readonly Layout Withholding = new(
        FactKind.Withholding,
        ["date", "country", "rate"],
        WithholdingTable.Read
    );

    private static readonly Layout Calendars = new(
        FactKind.Calendars,
        ["from", "through", "calendar"],
        CalendarTable.Read
    );

    private static readonly Layout Adjustments = new(
        FactKind.Adjustments,
        ["from", "through", "id", "closes"],
        AdjustmentTable.Read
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
        Levels,
        Baskets,
    ];

    /// <summary>The first that fits a table is its layout.</summary>
    private static readonly Layout[] InOrderOfTrial =
    [
        Actions,
        new Layout(FactKind.Actions, ["date", "id", "type"], ActionTable.Read)
        {
            Condition = ActionTable.FitsWithPlainDate,
        },
        Adjustments,
        Members,
        Ticks,
        Baskets,
        new Layout(FactKind.Baskets, ["id"], HoldingsTable.Read)
        {
            Condition = preview => preview.Options.Kind == FactKind.Baskets && HoldingsTable.IsOfAFund(preview),
        },
        new Layout(FactKind.Baskets, ["id"], BasketTable.Read)
        {
            Condition = preview => preview.Options.Kind == FactKind.Baskets && BasketTable.Fits(preview),
        },
        new Layout(FactKind.Members, ["id"], HoldingsTable.Read) { Condition = HoldingsTable.Fits },
        new Layout(FactKind.Ticks, ["time", "close"], TickTable.Read) { Condition = TickTable.IsIntraday },
        Prices,
        new Layout(FactKind.Prices, ["date", "id", "adj_close"], PriceTable.Read),
        Shares,
        Fx,
        Rates,
        Withholding,
        // Dividends or splits in columns of their own.
        new Layout(FactKind.Actions, ["date"], PriceTable.Read)
        {
            Condition = preview =>
                preview.Options.Kind == FactKind.Actions && PriceTable.HasActionColumns(preview.Header),
        },
        new Layout(FactKind.Actions, ["ex_date"], PriceTable.Read)
        {
            Condition = preview =>
                preview.Options.Kind == FactKind.Actions && PriceTable.HasActionColumns(preview.Header),
        },
        Fields,
        Calendars,
        Closures,
        Securities,
        new Layout(FactKind.Securities, ["id"], SecurityTable.Read) { Condition = SecurityTable.GivesIdentifiers },
        new Layout(FactKind.Members, ["added", "id"], MemberTable.Read),
        // A bare column of tickers.
        new Layout(FactKind.Members, ["id"], HoldingsTable.Read) { Condition = preview => preview.Header.Count == 1 },
        // One file a security.
        new Layout(FactKind.Prices, ["date", "close"], PriceTable.Read)
        {
            Condition = preview => !WidePriceTable.HasTickerNamedLikeAClose(preview),
        },
        new Layout(FactKind.Prices, ["date", "adj_close"], PriceTable.Read),
        // Late, since files of other kinds may have columns of these names too.
        Levels,
        new Layout(FactKind.Levels, ["date"], LevelTable.Read)
        {
            Condition = preview =>
                preview.Options.Kind == FactKind.Levels && LevelTable.FindLevels(preview) != Header.NoColumn,
        },
        Layout.Wide(FactKind.Fx, WideFxTable.Fits, WideFxTable.Read),
        Layout.Wide(FactKind.Rates, WideRateTable.Fits, WideRateTable.Read),
        Layout.Wide(FactKind.Prices, WidePriceTable.Fits, WidePriceTable.Read),
    ];

    /// <summary>Null where none fits.</summary>
    public static Layout? Find(TablePreview preview) => Array.Find(InOrderOfTrial, layout => layout.Fits(preview));
}
