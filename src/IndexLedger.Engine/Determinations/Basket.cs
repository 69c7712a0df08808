using System.Text.Json.Serialization;

namespace IndexLedger.Engine.Determinations;

/// <summary>What happens to a holding once it next has a close.</summary>
public enum Pending
{
    None,

    /// <summary>A new member with no price yet. It has no shares until it joins.</summary>
    Joins,

    Leaves,

    /// <summary>It leaves; with no close by the next review, it is written off there.</summary>
    LeavesOrWrittenOff,
}

/// <param name="Price">In <paramref name="Currency"/>: the last close, adjusted for actions since.</param>
/// <param name="Fx">Units of the index currency for one of <paramref name="Currency"/>.</param>
/// <param name="Target">In a pro forma basket, the review's target weight.</param>
/// <param name="FloatShares">Where index shares follow the share count: the count that they now stand for.</param>
public readonly record struct Holding(
    string Id,
    decimal Shares,
    decimal Price,
    string Currency,
    decimal Fx,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] Pending Pending = Pending.None,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] double Target = 0,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] decimal FloatShares = 0
)
{
    /// <summary>In the index currency.</summary>
    public decimal Value() => Fx == 1 ? Shares * Price : Shares * Price * Fx;
}

/// <summary>One day's prices of a basket.</summary>
/// <param name="Prices">In the order of the basket's holdings.</param>
/// <param name="Rates">By currency, for those other than the index's.</param>
/// <param name="Carried">The holdings that had no close.</param>
public sealed record Marks(PriceList Prices, IReadOnlyDictionary<string, decimal>? Rates, string[]? Carried);

/// <summary>A type of its own so that it can be stored compactly.</summary>
public sealed record PriceList(decimal[] Values);

/// <param name="Holdings">In ordinal order of id.</param>
public sealed record Basket(Holding[] Holdings, decimal Cash = 0)
{
    public const string CashId = "CASH";

    public decimal Value()
    {
        decimal value = Cash;
        foreach (ref readonly var holding in Holdings.AsSpan())
            value += holding.Value();
        return value;
    }

    /// <summary>The holdings that have shares.</summary>
    public IEnumerable<Holding> Constituents() => Holdings.Where(holding => holding.Pending != Pending.Joins);

    /// <summary>The constituent with this id.</summary>
    public Holding? Find(string id) =>
        IndexOf(id) is >= 0 and var at && Holdings[at].Pending != Pending.Joins ? Holdings[at] : null;

    public int IndexOf(string id) => Holdings.AsSpan().BinarySearch(new ById(id));

    public Basket Apply(ActionApplied action)
    {
        var holdings =
            action.Removed is { } removed && IndexOf(removed) is >= 0 and var gone
                ? [.. Holdings.AsSpan(0, gone), .. Holdings.AsSpan(gone + 1)]
                : (Holding[])Holdings.Clone();
        foreach (var holding in action.Holdings ?? [])
        {
            int at = holdings.AsSpan().BinarySearch(new ById(holding.Id));
            if (at >= 0)
                holdings[at] = holding;
            else
                holdings = [.. holdings.AsSpan(0, ~at), holding, .. holdings.AsSpan(~at)];
        }
        return new(holdings, Cash + action.CashAdded);
    }

    public Basket Apply(Marks marks)
    {
        var priced = new Holding[Holdings.Length];
        for (int at = 0; at < priced.Length; at++)
        {
            ref readonly var holding = ref Holdings[at];
            priced[at] = holding with
            {
                Price = marks.Prices.Values[at],
                Fx = marks.Rates?.GetValueOrDefault(holding.Currency, 1) ?? 1,
            };
        }
        return new(priced, Cash);
    }

    private readonly struct ById(string id) : IComparable<Holding>
    {
        public int CompareTo(Holding other) => string.CompareOrdinal(id, other.Id);
    }
}
