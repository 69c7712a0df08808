using CsCheck;

namespace IndexLedger.TestSupport.Hostile;

/// <summary>
/// Draws scenarios. The first of each list of choices is the plainest, which is where a failure shrinks to.
/// </summary>
internal static class Scenarios
{
    private static readonly Gen<string> Schedule = Gen.Select(
        OneOf("month end", "first thursday", "first monday", "second friday"),
        OneOf("same day", "2 trading days before", "4 trading days before"),
        (implementation, reference) => $"{{months: [3, 4], implementation: {implementation}, reference: {reference}}}"
    );

    private static readonly Gen<Constraint?> Constraints = OneOf<Constraint?>(
        null,
        null,
        new("cap: {max: 40%}", new Limit("id", 0.4)),
        new("cap: {per: sector, max: 60%}", new Limit("sector", 0.6)),
        new(
            "nested_cap: {outer: {per: sector, max: 60%}, inner: {per: id, max: 45%}}",
            new Limit("sector", 0.6),
            new Limit("id", 0.45)
        ),
        new(
            "optimise: {floor: 1%, caps: [{max: 45%}, {per: sector, max: 60%}]}",
            new Limit("sector", 0.6),
            new Limit("id", 0.45)
        ),
        new(
            "concentration: {single: {above: 50%, to: 45%}, large_above: 46%, together: {above: 99%, to: 95%}}",
            new Limit("id", 0.5)
        ),
        new("minimum_investment: {portfolio: 1_000_000_000_000_000, min_shares: 1}")
    );

    private static readonly Gen<string> EachCell = Cells(
        ["split", "adjust_shares", "adjust_price"],
        ["special_dividend", "adjust_price", "adjust_price_if_large", "regular_dividend"],
        ["rights", "keep_value", "add_new_shares", "adjust_price", "to_cash"],
        ["spin_off", "add_until_first_close", "add_until_review", "keep_value", "adjust_price", "to_cash"],
        ["successor", "keep_value", "keep_shares"],
        [
            "merger",
            "drop",
            "add_to_acquirer",
            "add_to_acquirer_at_deal_if_untraded",
            "value_to_acquirer",
            "take_the_deal",
        ],
        ["delisting", "drop", "hold_if_untraded"],
        ["bankruptcy", "drop", "drop_after_first_close"],
        ["share_change", "ignore", "follow"],
        ["no_close", "carry", "drop"],
        ["no_close_days", "3"],
        ["no_close_notice_days", "0", "1"],
        ["acquirer_exchanges", "[]", "[XNYS]"]
    );

    private static readonly Gen<string> Treatments = Gen.OneOf(
        OneOf("cap-weighted", "sp", "price-weighted", "msci", "morningstar", "fool", "marketgrader"),
        EachCell
    );

    private static readonly Gen<HostileRules> Rules =
        from weighting in OneOf("float_shares", "equal", "one_share_each", "proportional: {to: [float_cap]}")
        from constraint in Constraints
        from schedule in Schedule
        from indexShares in OneOf("reference_close", "implementation_close", "reweighed_at_implementation")
        from treatment in Treatments
        from followsDeletions in Gen.Bool
        from followsAdditions in Gen.Bool
        from selection in OneOf("", "", "", "rank: {by: float_cap}, top: {count: 5}")
        select new HostileRules(weighting, constraint, schedule, indexShares, treatment)
        {
            FollowsDeletions = followsDeletions,
            Additions = followsAdditions ? AdditionsFor(weighting) : "none",
            Selection = selection,
        };

    private static readonly Gen<StockPlan> Stock = Gen.Select(
        Gen.Int[5, 400],
        Gen.Int[10, 2000],
        Gen.Int[0, 6],
        OneOf("USD", "USD", "EUR", "GBP"),
        Gen.Int[0, 3],
        (price, thousands, tenthsHeld, currency, membership) =>
            new StockPlan(price, thousands * 1009m, 1 - (tenthsHeld / 10m), currency, IsMember: membership < 3)
    );

    /// <summary>Happenings to one stock, on one day or on a few in a row: hard cases lie where they meet.</summary>
    private static readonly Gen<Happening[]> Cluster =
        from day in Gen.Int[0, Scenario.Weekdays - 1]
        from stock in Gen.Int[0, 9]
        from happenings in Gen.Select(
            OneOf(0, 0, 0, 1, 2),
            Gen.Enum<HappeningKind>(),
            Gen.Int[1, 9],
            Gen.Int[0, 9],
            Gen.Int[0, (int)Twists.All],
            (delay, kind, size, other, twists) => new Happening(day + delay, stock, kind, size, other, (Twists)twists)
        ).Array[1, 4]
        select happenings;

    /// <summary>No price and no exchange rate moves, but for what the actions themselves do.</summary>
    public static Gen<Scenario> Still { get; } =
        Gen.Select(Rules, Stock.Array[Scenario.Anchors + 1, 8], Cluster.Array[1, 12], (rules, stocks, clusters) =>
            new Scenario(rules, stocks, [.. clusters.SelectMany(cluster => cluster)])
        );

    public static Gen<Scenario> Moving { get; } =
        Gen.Select(Still, Gen.Int[1, 1_000_000], Gen.Bool, (scenario, seed, ratesMove) =>
            scenario with
            {
                MoveSeed = seed,
                RatesMove = ratesMove,
            }
        );

    /// <summary>A stock takes a new id just when something else befalls it, or on the day after.</summary>
    public static Gen<Scenario> Renamed { get; } =
        Gen.Select(Moving, Gen.Int[0, 99], Gen.Int[0, 1], Gen.Bool, (scenario, place, delay, isDescribed) =>
        {
            var other = scenario.Happenings[place % scenario.Happenings.Length];
            return scenario with { Renaming = new Renaming(other.Day + delay, other.Stock, isDescribed) };
        });

    private static Gen<T> OneOf<T>(params T[] choices) =>
        Gen.Int[0, choices.Length - 1].Select(place => choices[place]);

    private static string AdditionsFor(string weighting) =>
        weighting == "one_share_each" ? "one_share" : "float_shares";

    /// <param name="cells">Each is a key, and then its choices.</param>
    private static Gen<string> Cells(params string[][] cells) =>
        Gen.Int[0, 59]
            .Array[cells.Length]
            .Select(draws =>
            {
                var chosen = cells.Zip(draws, (cell, draw) => $"{cell[0]}: {cell[1 + (draw % (cell.Length - 1))]}");
                return $"{{{string.Join(", ", chosen)}}}";
            });
}
