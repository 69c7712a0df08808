using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>Everything known about one security.</summary>
public sealed class Security(string id)
{
    /// <summary>A field's value lapses after this many days.</summary>
    public const int FieldLifeDays = 400;

    public string Id => id;

    public PriceSeries Prices { get; } = new();

    /// <summary>All but regular dividends, by ex-date and then in the order of application.</summary>
    public IReadOnlyList<CorporateAction> Actions => ActionList;

    internal List<CorporateAction> ActionList { get; } = [];
    internal Dictionary<string, Timeline<string>> Attributes { get; } = [];
    internal Dictionary<string, Timeline<string>> Fields { get; } = [];
    internal Timeline<ShareCount> ShareCounts { get; } = new();

    public string? Attribute(string name, LocalDate date) => Attributes.GetValueOrDefault(name)?.On(date);

    public string? Field(string name, LocalDate date) => Fields.GetValueOrDefault(name)?.On(date, FieldLifeDays);

    public string Issuer(LocalDate date) => Attribute("issuer", date) ?? Id;

    public bool HasClose(LocalDate date) => Prices.Find(date.DayNumber()) >= 0;

    /// <summary>Whether it has a close after <paramref name="after"/>, through <paramref name="through"/>.</summary>
    public bool TradedIn(LocalDate after, LocalDate through)
    {
        var (start, end) = Prices.Rows(after, through);
        return end > start;
    }

    /// <summary>The latest share count, multiplied by the splits that went ex after it.</summary>
    public ShareCount? Shares(LocalDate date)
    {
        if (ShareCounts.On(date) is not { } count)
            return null;
        decimal shares = count.Shares;
        foreach (var action in ActionList)
        {
            if (action.Date > count.Date && action.Date <= date && action.SplitRatio() is { } ratio)
                shares *= ratio;
        }
        return count with { Shares = shares };
    }

    /// <summary>The merger, delisting, bankruptcy or succession that has gone ex by <paramref name="date"/>.</summary>
    public CorporateAction? Ending(LocalDate date) =>
        ActionList.Find(action => action.Date <= date && action.EndsSecurity());

    /// <summary>Shares × free float; null where it has no share count.</summary>
    internal decimal? FloatShares(LocalDate date) =>
        Shares(date) is { } count ? Precision.Shares(count.Shares * count.FreeFloat) : null;
}
