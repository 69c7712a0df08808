namespace IndexLedger.Engine.Live;

/// <summary>All that decides which ticks of an id count. Indices that agree on it share one quote.</summary>
/// <param name="Previous">The previous close, adjusted for the morning's actions.</param>
/// <param name="Limit">The largest move that is believed at once.</param>
internal sealed record QuoteTerms(string Id, decimal Previous, decimal Limit, Interval Day);

/// <summary>A tick that lay more than <paramref name="Limit"/> from <paramref name="Expected"/>.</summary>
internal sealed record WildTick(Instant Time, string Id, decimal Price, decimal Expected, decimal Limit);

/// <summary>The price of a security or a currency through a day. Times are those of a tick batch.</summary>
internal sealed class Quote
{
    public const long Never = long.MinValue;

    private readonly long dayStart;
    private readonly long dayEnd;

    // The last three ticks in the order of their recording, wild or not.
    private decimal newest;
    private decimal middle;
    private decimal oldest;

    public Quote(QuoteTerms terms)
    {
        Terms = terms;
        dayStart = terms.Day.Start.ToUnixTimeTicks();
        dayEnd = terms.Day.End.ToUnixTimeTicks();
        Reset();
    }

    public QuoteTerms Terms { get; }
    public decimal Price { get; private set; }
    public long Time { get; private set; }
    public bool HasTicked => Time != Never;

    public void Reset()
    {
        Price = newest = middle = oldest = Terms.Previous;
        Time = Never;
    }

    public bool Covers(long time) => dayStart <= time && time < dayEnd;

    /// <summary>
    /// Holds a tick against the median of the three before it. So one bad print is never believed and spoils no
    /// other, and a real jump counts from its third tick.
    /// </summary>
    public bool Believes(decimal price, out decimal expected)
    {
        expected = Math.Max(Math.Min(newest, middle), Math.Min(Math.Max(newest, middle), oldest));
        (oldest, middle, newest) = (middle, newest, price);

        // A spun-off child that joined at 0 has nothing to be held against.
        return expected == 0 || Math.Abs(price - expected) <= expected * Terms.Limit;
    }

    /// <summary>A tick that arrives after a later one changes nothing.</summary>
    public void Set(long time, decimal price)
    {
        if (time < Time)
            return;
        Time = time;
        Price = price;
    }
}
