using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;
using MathNet.Numerics.Distributions;

namespace IndexLedger.Engine.Simulation;

/// <summary>
/// Makes up a market from a seed: prices, every kind of action, a changing universe, research fields and rates.
/// </summary>
/// <remarks>All of it draws on one random sequence, so the order of the draws fixes what a seed gives.</remarks>
public sealed class SimulatedMarket
{
    private const double ShareOfFirstMembers = 0.92;
    private const double MarketDrift = 0.0003;
    private const double MarketVolatility = 0.009;
    private const double SectorVolatility = 0.005;
    private const double ChanceOfNoClose = 0.0005;
    private const double DailyTurnover = 0.006;

    private readonly SimulationPlan plan;
    private readonly List<SimulatedCompany> companies = [];
    private readonly List<PriceBatch> prices = [];

    // Days with the same companies share one array.
    private string[] lastIds = [];

    private SimulatedMarket(SimulationPlan plan)
    {
        this.plan = plan;
        Random = new Random(plan.Seed);
    }

    internal Random Random { get; }
    internal List<Fact> Facts { get; } = [];
    internal IReadOnlyList<SimulatedCompany> Companies => companies;

    public static FactSet Generate(SimulationPlan plan) => new SimulatedMarket(plan).Run();

    internal static decimal Rounded(double value, int decimals) =>
        Precision.Plain(Math.Round((decimal)value, decimals));

    internal double Gaussian() => Normal.Sample(Random, mean: 0, stddev: 1);

    internal bool Happens(double chance) => Random.NextDouble() < chance;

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
        var calendars = plan
            .Venues.Select(venue => venue.CalendarName)
            .Distinct()
            .ToDictionary(name => name, CalendarOf);
        var events = new SimulatedEvents(this, plan.EventRate);
        var economy = new SimulatedEconomy(this, plan);
        ListFirstCompanies();

        foreach (var date in new DateInterval(plan.From, plan.Through))
        {
            economy.Advance(date);
            var openVenues = plan.Venues.Where(venue => calendars[venue.CalendarName].IsOpen(date)).ToHashSet();
            if (openVenues.Count == 0)
                continue;

            bool CanTrade(SimulatedCompany company) => company.IsListed && openVenues.Contains(company.Venue);
            foreach (var company in companies.FindAll(company => company.HasTraded && CanTrade(company)))
                events.Draw(company, date);
            Trade(date, companies.FindAll(CanTrade));
        }
        return new FactSet(prices, Facts);
    }

    private void ListFirstCompanies()
    {
        foreach (var venue in plan.Venues)
        {
            for (int count = 0; count < venue.Companies; count++)
                List(venue, plan.From);
        }
        foreach (var company in companies)
        {
            if (Happens(ShareOfFirstMembers))
                company.Join(plan.From);
        }
    }

    /// <summary>Years before a shipped calendar's first are simulated with no holidays.</summary>
    private TradingCalendar CalendarOf(string name)
    {
        var shipped = ShippedCalendars.Named(name);
        var firstSpan = shipped.Spans[0];
        var neededFrom = plan.From.PlusYears(-1);
        if (firstSpan.Date <= neededFrom)
            return shipped.ToCalendar();

        var earlierSpan = firstSpan with { Date = neededFrom, Through = firstSpan.Date.PlusDays(-1) };
        Facts.Add(earlierSpan);
        return new TradingCalendar(name, [earlierSpan, .. shipped.Spans], shipped.Closures);
    }

    private void Trade(LocalDate date, List<SimulatedCompany> listed)
    {
        double marketReturn = MarketDrift + (MarketVolatility * Gaussian());
        double[] sectorReturns = [.. SimulatedCompany.Sectors.Select(_ => SectorVolatility * Gaussian())];
        foreach (var company in listed)
            company.Move(marketReturn, sectorReturns);

        List<SimulatedCompany> traded = new(listed.Count);
        foreach (var company in listed)
        {
            if (company.HasTraded && Happens(ChanceOfNoClose * plan.EventRate))
                continue;
            company.HasTraded = true;
            traded.Add(company);
        }

        var ids = traded.Select(company => company.Id);
        if (!ids.SequenceEqual(lastIds))
            lastIds = [.. ids];
        prices.Add(
            new PriceBatch(date, lastIds, Closes: [.. traded.Select(CloseOf)], Volumes: [.. traded.Select(DrawVolume)])
        );
    }

    private static PackedDecimal CloseOf(SimulatedCompany company) =>
        PackedDecimal.From((ulong)Math.Round(company.Price * 100), scale: 2);

    private PackedDecimal DrawVolume(SimulatedCompany company)
    {
        double volume = company.Shares * DailyTurnover * Math.Exp(0.4 * Gaussian());
        return PackedDecimal.From((ulong)volume + 1, scale: 0);
    }
}
