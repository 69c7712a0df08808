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
    /// <summary>Dividends a share that went ex since its last close. They are reinvested at its next.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public decimal DividendDue { get; init; }

    /// <summary>Where additions are followed: whether a limit set its weight at the last review.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsBound { get; init; }

    /// <summary>A spun-off child that joined at 0.</summary>
    internal bool AwaitsFirstPrice => Price == 0 && Pending != Pending.Joins;

    /// <summary>The place of a member that joins after its next close.</summary>
    internal static Holding Waiting(string id, string currency) =>
        new(id, Shares: 0, Price: 0, currency, Fx: 1, Pending.Joins);

    /// <summary>In the index currency.</summary>
    public decimal Value() => Fx == 1 ? Shares * Price : Shares * Price * Fx;

    /// <summary>In the index currency, at another price in its own.</summary>
    internal decimal ValueAt(decimal price) => (this with { Price = price }).Value();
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

    /// <summary>The constituents, and last any cash, as a holding with a price of 1.</summary>
    internal IEnumerable<Holding> ConstituentsAndCash(string currency) =>
        Cash == 0
            ? Constituents()
            : Constituents().Append(new Holding(CashId, Shares: Cash, Price: 1, currency, Fx: 1));

    /// <summary>The constituent with this id.</summary>
    public Holding? Find(string id)
    {
        int place = IndexOf(id);
        return place >= 0 && Holdings[place].Pending != Pending.Joins ? Holdings[place] : null;
    }

    /// <summary>The place of a holding, one that waits to join included; negative where there is none.</summary>
    public int IndexOf(string id) => Holdings.AsSpan().BinarySearch(new ById(id));

    public Basket Apply(ActionApplied action)
    {
        var holdings = CopyWithout(action.Removed);
        foreach (var holding in action.Holdings ?? [])
        {
            int place = holdings.AsSpan().BinarySearch(new ById(holding.Id));
            if (place >= 0)
                holdings[place] = holding;
            else
                holdings = [.. holdings.AsSpan(0, ~place), holding, .. holdings.AsSpan(~place)];
        }
        return new Basket(holdings, Cash + action.CashAdded);
    }

    public Basket Apply(Marks marks)
    {
        var priced = new Holding[Holdings.Length];
        for (int place = 0; place < priced.Length; place++)
        {
            ref readonly var holding = ref Holdings[place];
            decimal fx = marks.Rates?.GetValueOrDefault(holding.Currency, 1) ?? 1;
            priced[place] = holding with { Price = marks.Prices.Values[place], Fx = fx };
        }
        return new Basket(priced, Cash);
    }

    internal bool Contains(string id) => Find(id) is not null;

    private Holding[] CopyWithout(string? id)
    {
        int place = id is null ? -1 : IndexOf(id);
        return place < 0 ? [.. Holdings] : [.. Holdings.AsSpan(0, place), .. Holdings.AsSpan(place + 1)];
    }

    private readonly struct ById(string id) : IComparable<Holding>
    {
        public int CompareTo(Holding other) => string.CompareOrdinal(id, other.Id);
    }
}
