using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;
using MathNet.Numerics.Distributions;

namespace IndexLedger.Engine.Simulation;

/// <summary>A place where simulated companies list.</summary>
/// <param name="Exchange">Also the name of the shipped calendar that it trades on, unless <paramref name="Calendar"/> names another.</param>
/// <param name="Universes">Those that its members belong to.</param>
public sealed record SimulatedVenue(
    string Country,
    string Exchange,
    string Currency,
    double PerUsd,
    int Companies,
    string[] Universes,
    string? Calendar = null
);

/// <param name="EventRate">Scales how often splits, mergers and the like happen; 1 is about as often as in a real market.</param>
public sealed record SimulationPlan(
    int Seed,
    LocalDate From,
    LocalDate Through,
    IReadOnlyList<SimulatedVenue> Venues,
    double EventRate = 1
)
{
    public const string Universe = "simulated";

    /// <summary>Whether to simulate the research fields that some rulebooks need.</summary>
    public bool WithResearch { get; init; } = true;

    public static SimulationPlan UnitedStates(
        int seed,
        int companies,
        LocalDate from,
        LocalDate through,
        double eventRate = 1
    ) => new(seed, from, through, [new("US", "XNYS", "USD", 1, companies, [Universe])], eventRate);
}

/// <summary>Makes up a market from a seed: prices, every kind of action, a changing universe, research fields and rates.</summary>
public sealed class SimulatedMarket
{
    private readonly SimulationPlan plan;
    private readonly List<SimulatedCompany> companies = [];
    private readonly List<PriceBatch> prices = [];
    private string[] lastIds = [];

    private SimulatedMarket(SimulationPlan plan) => (this.plan, Random) = (plan, new Random(plan.Seed));

    internal Random Random { get; }
    internal List<Fact> Facts { get; } = [];
    internal IReadOnlyList<SimulatedCompany> Companies => companies;

    public static FactSet Generate(SimulationPlan plan) => new SimulatedMarket(plan).Run();

    internal double Gaussian() => Normal.Sample(Random, 0, 1);

    internal static decimal Rounded(double value, int decimals) =>
        Precision.Plain(Math.Round((decimal)value, decimals));

    /// <summary>Lists a new company, which is in no universe yet.</summary>
    internal SimulatedCompany List(SimulatedVenue venue, LocalDate date, double? price = null, double? shares = null)
    {
        var company = new SimulatedCompany(this, $"SIM{companies.Count + 1:00000}", venue, price, shares);
        companies.Add(company);
        Facts.AddRange(company.Details());
        Facts.Add(company.ShareCount(date));
        return company;
    }

    private FactSet Run()
    {
        var byName = plan
            .Venues.Select(venue => venue.Calendar ?? venue.Exchange)
            .Distinct()
            .ToDictionary(name => name, CalendarOf);
        var calendars = plan.Venues.ToDictionary(venue => venue, venue => byName[venue.Calendar ?? venue.Exchange]);
        var events = new SimulatedEvents(this, plan.EventRate);
        var economy = new SimulatedEconomy(this, plan);
        foreach (var venue in plan.Venues)
        {
            for (int count = 0; count < venue.Companies; count++)
                List(venue, plan.From);
        }
        foreach (var company in companies.Where(_ => Random.NextDouble() < 0.92))
            Facts.AddRange(company.Join(plan.From));

        foreach (var date in new DateInterval(plan.From, plan.Through))
        {
            var open = plan.Venues.Where(venue => calendars[venue].IsOpen(date)).ToHashSet();
            economy.Advance(date);
            if (open.Count == 0)
                continue;
            foreach (
                var company in companies.FindAll(company =>
                    company.IsListed && company.HasTraded && open.Contains(company.Venue)
                )
            )
            {
                events.Befall(company, date);
            }

            Trade(date, companies.FindAll(company => company.IsListed && open.Contains(company.Venue)));
        }
        return new(prices, Facts);
    }

    /// <summary>Years before a shipped calendar's first are simulated with no holidays.</summary>
    private TradingCalendar CalendarOf(string name)
    {
        var shipped = ShippedCalendars.Named(name);
        var (first, needed) = (shipped.Spans[0], plan.From.PlusYears(-1));
        if (first.Date <= needed)
            return shipped.ToCalendar();
        var earlier = first with { Date = needed, Through = first.Date.PlusDays(-1) };
        Facts.Add(earlier);
        return new(name, [earlier, .. shipped.Spans], shipped.Facts().OfType<Closure>());
    }

    private void Trade(LocalDate date, List<SimulatedCompany> trading)
    {
        double market = 0.0003 + (0.009 * Gaussian());
        double[] sectors = [.. SimulatedCompany.Sectors.Select(_ => 0.005 * Gaussian())];
        foreach (var company in trading)
            company.Move(market, sectors);
        trading.RemoveAll(company => company.HasTraded && Random.NextDouble() < 0.0005 * plan.EventRate);
        foreach (var company in trading)
            company.HasTraded = true;

        if (!trading.Select(company => company.Id).SequenceEqual(lastIds))
            lastIds = [.. trading.Select(company => company.Id)];
        prices.Add(
            new(
                date,
                lastIds,
                [.. trading.Select(company => PackedDecimal.From((ulong)Math.Round(company.Price * 100), 2))],
                [
                    .. trading.Select(company =>
                        PackedDecimal.From((ulong)(company.Shares * 0.006 * Math.Exp(0.4 * Gaussian())) + 1, 0)
                    ),
                ]
            )
        );
    }
}
