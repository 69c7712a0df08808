// A struct, since the basket of every day is kept: any of them can be restated.
internal record struct Holding(string Id, double Shares, double Price, string Currency, double Fx, string? Pending);

internal sealed record Basket(Holding[] Holdings, double Cash)
{
    public double Value => Cash + Holdings.Sum(holding => holding.Shares * holding.Price * holding.Fx);

    public Basket After(JsonElement action)
    {
        var added = action.Find("holdings")?.As<Holding[]>() ?? [];
        string? removed = action.Find("removed")?.GetString();
        var holdings = added.UnionBy(Holdings.Where(h => h.Id != removed), h => h.Id);
        return new([.. holdings.OrderBy(h => h.Id, StringComparer.Ordinal)], Cash + action.Get<double>("cash_added"));
    }
}

internal sealed record GrossAndNet(double Gross, double Net);

internal sealed record Levels(double PriceReturn, double TotalReturn, double NetReturn)
{
    public double[] All => [PriceReturn, TotalReturn, NetReturn];
}

internal sealed record State(Basket Basket, double Divisor, GrossAndNet Reinvestment, Levels? Levels)
{
    public static readonly State Empty = new(new([], 0), 0, new(1, 1), null);

    internal DateOnly? LastMarked { get; init; }
    public double Level => Basket.Value / Divisor;

    private IEnumerable<(string, string, string?)> Names => Basket.Holdings.Select(h => (h.Id, h.Currency, h.Pending));
    private IEnumerable<double> Terms => Basket.Holdings.SelectMany(h => new[] { h.Shares, h.Price, h.Fx });
    private double[] Numbers =>
        [Basket.Cash, Divisor, Reinvestment.Gross, Reinvestment.Net, .. Levels?.All ?? [], .. Terms];

    public bool Matches(State other) => Names.SequenceEqual(other.Names) && AllNear(Numbers, other.Numbers);
}
