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

    private const double MedianPriceUsd = 50;
    private const double MedianCapUsd = 9e9;
    private const double LowestPrice = 0.5;

    private readonly SimulatedMarket market;
    private readonly int sector;
    private readonly double beta;
    private readonly double volatility;
    private readonly decimal freeFloat;
    private double trend;
    private LocalDate? joined;

    public SimulatedCompany(SimulatedMarket market, string id, SimulatedVenue venue, double? price, double? shares)
    {
        this.market = market;
        Id = id;
        Venue = venue;
        var random = market.Random;
        sector = random.Next(Sectors.Length);
        beta = 0.6 + (0.8 * random.NextDouble());
        volatility = 0.008 + (0.012 * random.NextDouble());
        freeFloat = random.Next(55, 101) / 100m;
        Price = price ?? DrawAmount(MedianPriceUsd, spread: 0.6);
        Shares = Math.Ceiling(shares ?? (DrawAmount(MedianCapUsd, spread: 1.2) / Price));
        bool paysDividends = market.Happens(chance: 0.7);
        QuarterlyYield = paysDividends ? 0.002 + (0.008 * random.NextDouble()) : 0;
        DaysToQuarterEnd = random.Next(1, SimulatedEvents.DaysAQuarter + 1);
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
        double ownReturn = volatility * market.Gaussian();
        double logReturn = (beta * marketReturn) + sectorReturns[sector] + trend + ownReturn;
        Price = Math.Max(LowestPrice, Price * Math.Exp(logReturn));
    }

    public void Split(double ratio)
    {
        Price /= ratio;
        Shares *= ratio;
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

    public void Join(LocalDate date)
    {
        joined = date;
        market.Facts.AddRange(Venue.Universes.Select(universe => new MemberAdded(date, universe, Id)));
    }

    public void Leave(LocalDate date)
    {
        if (joined is not { } added || added >= date)
            return;
        joined = null;
        market.Facts.AddRange(Venue.Universes.Select(universe => new MemberRemoved(date, universe, Id, added)));
    }

    /// <summary>Log-normal, in the venue's currency.</summary>
    private double DrawAmount(double medianUsd, double spread) =>
        medianUsd * Venue.PerUsd * Math.Exp(spread * market.Gaussian());
}
