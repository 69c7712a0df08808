using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Simulation;

internal sealed class SimulatedCompany
{
    public static readonly string[] Sectors =
    [
        "Communication Services",
        "Consumer Discretionary",
        "Consumer Staples",
        "Energy",
        "Financials",
        "Health Care",
        "Industrials",
        "Information Technology",
        "Materials",
        "Real Estate",
        "Utilities",
    ];

    private readonly SimulatedMarket market;
    private readonly int sector;
    private readonly double beta;
    private readonly double volatility;
    private readonly decimal freeFloat;
    private double trend;
    private LocalDate? joined;

    public SimulatedCompany(SimulatedMarket market, string id, SimulatedVenue venue, double? price, double? shares)
    {
        (this.market, Id, Venue) = (market, id, venue);
        var random = market.Random;
        sector = random.Next(Sectors.Length);
        beta = 0.6 + (0.8 * random.NextDouble());
        volatility = 0.008 + (0.012 * random.NextDouble());
        freeFloat = random.Next(55, 101) / 100m;
        Price = price ?? (50 * venue.PerUsd * Math.Exp(0.6 * market.Gaussian()));
        Shares = Math.Ceiling(shares ?? (9e9 * venue.PerUsd * Math.Exp(1.2 * market.Gaussian()) / Price));
        QuarterlyYield = random.NextDouble() < 0.7 ? 0.002 + (0.008 * random.NextDouble()) : 0;
        DaysToQuarterEnd = random.Next(1, 64);
        Quality = market.Gaussian();
    }

    public string Id { get; }
    public SimulatedVenue Venue { get; }
    public double Price { get; set; }
    public double Shares { get; set; }
    public double QuarterlyYield { get; }
    public int DaysToQuarterEnd { get; set; }

    /// <summary>What the research fields measure, with noise.</summary>
    public double Quality { get; set; }

    public bool IsListed { get; set; } = true;
    public bool HasTraded { get; set; }
    public bool IsMember => joined is not null;

    public void Move(double marketReturn, double[] sectorReturns)
    {
        // A trend that fades slowly gives momentum something to find.
        trend = (0.995 * trend) + (0.00006 * market.Gaussian());
        Price = Math.Max(
            0.5,
            Price * Math.Exp((beta * marketReturn) + sectorReturns[sector] + trend + (volatility * market.Gaussian()))
        );
    }

    public IEnumerable<Fact> Details() =>
        new Dictionary<string, string>
        {
            ["name"] = $"Simulated {Sectors[sector]} {Id[3..].TrimStart('0')}",
            ["type"] = "common",
            ["exchange"] = Venue.Exchange,
            ["country"] = Venue.Country,
            ["currency"] = Venue.Currency,
            ["sector"] = Sectors[sector],
        }.Select(detail => new SecurityDetail(Dates.Beginning, Id, detail.Key, detail.Value));

    public ShareCount ShareCount(LocalDate date) => new(date, Id, (decimal)Math.Ceiling(Shares), freeFloat);

    public List<Fact> Join(LocalDate date)
    {
        joined = date;
        return [.. Venue.Universes.Select(universe => new MemberAdded(date, universe, Id))];
    }

    public List<Fact> Leave(LocalDate date)
    {
        if (joined is not { } added || added >= date)
            return [];
        joined = null;
        return [.. Venue.Universes.Select(universe => new MemberRemoved(date, universe, Id, added))];
    }
}
