namespace IndexLedger.TestSupport.Hostile;

/// <summary>What is true of a security at an open or a close. Amounts are for one share, in its currency.</summary>
/// <param name="LateMove">The part of <paramref name="Price"/> that no level has seen yet.</param>
internal sealed record Quote(int Number, string Currency, decimal Price, decimal LateMove, decimal FloatShares)
{
    public required string Sector { get; init; }

    /// <summary>Those that went ex since its last close, as did the special dividends and the children.</summary>
    public required decimal RegularDividends { get; init; }

    /// <summary>The part of <see cref="RegularDividends"/> that went ex today.</summary>
    public required decimal DividendsToday { get; init; }

    public required decimal SpecialDividends { get; init; }

    public required (string Id, decimal Value)[] Children { get; init; }

    /// <summary>As of the index's previous close.</summary>
    public decimal OpeningPrice => Price - LateMove;
}

/// <summary>What the holder of one share has once an action is done: cash, and shares by id.</summary>
/// <param name="Cash">Negative where the holder pays.</param>
internal sealed record Entitlement(
    string Id,
    decimal Cash,
    string Currency,
    params (string Id, decimal Shares)[] Shares
)
{
    /// <summary>The value that it destroys for each share, in <see cref="Currency"/>.</summary>
    public decimal StatedLoss { get; init; }
}

/// <summary>One trading day of the index, as it truly was.</summary>
/// <param name="Entitlements">Since the previous trading day, in order.</param>
/// <param name="Rates">Dollars for one unit of each currency, at the close.</param>
internal sealed record TrueDay(
    LocalDate Date,
    List<Entitlement> Entitlements,
    Dictionary<string, Quote> Open,
    Dictionary<string, Quote> Close,
    Dictionary<string, decimal> Rates
);
