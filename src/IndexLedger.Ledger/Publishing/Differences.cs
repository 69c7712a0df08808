using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Cases;
using static IndexLedger.Ledger.Events.JsonComparison;

namespace IndexLedger.Ledger.Publishing;

/// <summary>One date in two runs of an index. A run may lack it.</summary>
internal sealed record DayPair(LocalDate Date, IndexDay? Was, IndexDay? Now)
{
    /// <summary>In a number that is published: a level, a divisor, a basket or a pro forma.</summary>
    public bool DiffersInNumbers() =>
        Was is null || Now is null || !AreEquivalent(Was.Level, Now.Level) || !AreEquivalent(Was.After, Now.After);

    public bool DiffersAtAll() => !AreEquivalent(InStoredOrder(Was), InStoredOrder(Now));

    public bool DiffersInConstituents() => Was is not null && Now is not null && !Ids(Was).SequenceEqual(Ids(Now));

    public DayImpact Impact() => new(Date, Was?.Level.Levels, Now?.Level.Levels);

    /// <summary>A review's working is stored after the rest of its day.</summary>
    public static List<object>? InStoredOrder(IndexDay? day) =>
        day is null ? null : [.. day.Determinations.OrderBy(determination => determination is ReviewHeld)];

    private static IEnumerable<string> Ids(IndexDay day) =>
        day.AtClose().Basket.Constituents().Select(holding => holding.Id);
}

internal static class Differences
{
    public static List<DayPair> Pair(IEnumerable<IndexDay> was, IEnumerable<IndexDay> now)
    {
        var (before, after) = (was.ToDictionary(day => day.Date), now.ToDictionary(day => day.Date));
        return
        [
            .. before
                .Keys.Union(after.Keys)
                .Order()
                .Select(date => new DayPair(date, before.GetValueOrDefault(date), after.GetValueOrDefault(date))),
        ];
    }

    public static DayImpact[] OfLevels(IEnumerable<DayPair> days) =>
        [.. days.Select(day => day.Impact()).Where(day => !AreEquivalent(day.Was, day.Now))];

    /// <summary>The reviews that bring in other index shares, or leave another memory for the next.</summary>
    public static BasketImpact[] OfReviews(IEnumerable<DayPair> days) =>
        [
            .. days.Where(day =>
                    day is { Was: not null, Now: not null }
                    && (HasReview(day.Was) || HasReview(day.Now))
                    && !AreEquivalent(Outcome(day.Was), Outcome(day.Now))
                )
                .Select(day => OfBaskets(day.Date, day.Was?.After.Basket ?? new([]), day.Now?.After.Basket ?? new([]))),
        ];

    public static BasketImpact OfBaskets(LocalDate date, Basket was, Basket now)
    {
        // Both at the same prices, or a wrong close would hide the difference that it made to the shares.
        var repriced = was with
        {
            Holdings =
            [
                .. was.Holdings.Select(holding =>
                    now.Find(holding.Id) is { } same ? holding with { Price = same.Price, Fx = same.Fx } : holding
                ),
            ],
        };
        var (before, after) = (Weights(repriced), Weights(now));
        return new(
            date,
            [.. after.Keys.Except(before.Keys)],
            [.. before.Keys.Except(after.Keys)],
            Precision.Level(
                before
                    .Keys.Union(after.Keys)
                    .Sum(id => Math.Abs(after.GetValueOrDefault(id) - before.GetValueOrDefault(id))) / 2
            )
        );
    }

    /// <summary>All the dividend points that some days reinvested.</summary>
    public static GrossAndNet Points(IEnumerable<IndexDay> days) =>
        days.SelectMany(day => day.Determinations)
            .SelectMany(determination =>
                determination switch
                {
                    LevelPublished level => (level.Dividends ?? []).Select(dividend => dividend.Points),
                    ErrorAbsorbed absorbed => [absorbed.Points],
                    _ => [],
                }
            )
            .Aggregate(new GrossAndNet(0, 0), (sum, points) => sum + points);

    private static bool HasReview(IndexDay day) => day.Determinations.OfType<BasketReconstituted>().Any();

    private static object Outcome(IndexDay day) =>
        new
        {
            Shares = day.After.Basket.Holdings.ToDictionary(holding => holding.Id, holding => holding.Shares),
            day.After.Memory,
        };

    private static Dictionary<string, decimal> Weights(Basket basket) =>
        basket.Value() is var total && total > 0
            ? basket.Constituents().ToDictionary(holding => holding.Id, holding => holding.Value() / total)
            : [];
}
