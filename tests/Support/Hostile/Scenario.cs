namespace IndexLedger.TestSupport.Hostile;

internal enum HappeningKind
{
    Suspension,
    Holiday,
    Leaves,
    Joins,
    ForcedOut,
    ForcedIn,
    Split,
    StockDividend,
    SpecialDividend,
    SpinOff,
    Rights,
    Successor,
    Merger,
    Delisting,
    Bankruptcy,
    Dividend,
    ShareChange,
}

/// <summary>Ways in which a happening, or a vendor's account of it, is less than plain.</summary>
[Flags]
internal enum Twists
{
    None = 0,
    PerOldShare = 1,
    NewCount = 2,
    StaleCount = 4,
    NoStatedPrice = 8,
    WhenIssued = 16,
    TradesLate = 32,
    ChangesUniverse = 64,
    InDollars = 128,
    RepeatsClose = 256,
    PaysCash = 512,
    PaysShares = 1024,
    Undescribed = 2048,
    All = 4095,
}

/// <param name="Day">Counted in weekdays from the one after the base date.</param>
/// <param name="Stock">
/// A place among the securities listed by then. It wraps around, as does <paramref name="Other"/>.
/// </param>
/// <param name="Size">From 1 to 9.</param>
internal sealed record Happening(
    int Day,
    int Stock,
    HappeningKind Kind,
    int Size,
    int Other = 0,
    Twists Twists = Twists.None
)
{
    public bool Has(Twists twist) => Twists.HasFlag(twist);
}

/// <param name="Price">At the start, in <paramref name="Currency"/>.</param>
internal sealed record StockPlan(decimal Price, decimal Shares, decimal FreeFloat, string Currency, bool IsMember);

/// <summary>A security takes a new id, one for one, and nothing else about it changes.</summary>
internal sealed record Renaming(int Day, int Stock, bool IsDescribed);

/// <summary>A simulated market of a few stocks over a few weeks, and the rules of an index on it.</summary>
internal sealed record Scenario(HostileRules Rules, StockPlan[] Stocks, Happening[] Happenings)
{
    public const int Weekdays = 19;

    /// <summary>
    /// The first stocks always trade and stay in the universe, so that an index is left to calculate.
    /// </summary>
    public const int Anchors = 3;

    // The weeks that follow hold Good Friday, when New York is shut and others may trade.
    public static readonly LocalDate BaseDate = new(2021, 3, 24);
    public static readonly LocalDate LastDay = new(2021, 4, 20);

    /// <summary>Of the daily moves of prices. With 0 nothing moves.</summary>
    public int MoveSeed { get; init; }

    public bool RatesMove { get; init; }

    public decimal ShareScale { get; init; } = 1;

    public Renaming? Renaming { get; init; }

    public Scenario WithStock(int place, Func<StockPlan, StockPlan> change) =>
        this with
        {
            Stocks = [.. Stocks.Select((stock, other) => other == place ? change(stock) : stock)],
        };

    public override string ToString()
    {
        string[] lines =
        [
            Rules.Yaml(),
            .. Stocks.Select(stock => $"{stock}"),
            .. Happenings.Select(happening => $"{happening}"),
            $"moves {MoveSeed}, rates move {RatesMove}, {Renaming}",
        ];
        return string.Join('\n', lines);
    }
}
