using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using MathNet.Numerics.Distributions;
using static IndexLedger.Engine.Simulation.SimulatedMarket;

namespace IndexLedger.Engine.Simulation;

/// <summary>
/// The simulated facts that are not about trading: exchange and interest rates, taxes, and monthly research.
/// </summary>
internal sealed class SimulatedEconomy
{
    private const double ForeignInterest = 0.02;

    private readonly SimulatedMarket market;
    private readonly SimulationPlan plan;
    private readonly SortedDictionary<string, double> perUsd = new(StringComparer.Ordinal)
    {
        ["CAD"] = 1.3,
        ["EUR"] = 0.9,
    };
    private readonly HashSet<SimulatedCompany> covered = [];

    // Further currencies have a random sequence of their own, so that asking for one changes nothing else.
    private readonly SortedDictionary<string, double> furtherPerUsd = new(StringComparer.Ordinal);
    private readonly Random furtherRandom;

    private double interest = ForeignInterest;

    public SimulatedEconomy(SimulatedMarket market, SimulationPlan plan)
    {
        this.market = market;
        this.plan = plan;
        foreach (var venue in plan.Venues)
        {
            var (major, perMajor) = Currencies.Unit(venue.Currency);
            if (major != "USD")
                perUsd[major] = venue.PerUsd / (double)perMajor;
        }
        furtherRandom = new Random(plan.Seed);
        foreach (var (currency, rate) in plan.FurtherCurrencies.Where(further => !perUsd.ContainsKey(further.Key)))
            furtherPerUsd[currency] = rate;
        foreach (string country in plan.Venues.Select(venue => venue.Country).Distinct())
        {
            decimal rate = country == "US" ? 0.3m : market.Random.Next(6) * 0.05m;
            market.Facts.Add(new WithholdingRate(plan.From, country, rate));
        }
    }

    public void Advance(LocalDate date)
    {
        if (date.DayOfWeek < IsoDayOfWeek.Saturday || date == plan.From)
            FixRates(date);
        if (plan.WithResearch && (date.Day == 1 || date == plan.From))
            PublishResearch(date);
    }

    private void FixRates(LocalDate date)
    {
        interest = Math.Clamp(interest + (0.0002 * market.Gaussian()), 0, 0.08);
        market.Facts.Add(new InterestRate(date, "usd-tbill-3m", Rounded(interest, decimals: 4)));
        MoveRates(perUsd, market.Random, date);
        MoveRates(furtherPerUsd, furtherRandom, date);
    }

    private void MoveRates(SortedDictionary<string, double> rates, Random random, LocalDate date)
    {
        foreach (string currency in rates.Keys.ToList())
        {
            double spot = rates[currency] * Math.Exp(0.004 * Normal.Sample(random, mean: 0, stddev: 1));
            double monthlyCarry = (ForeignInterest - interest) / 12;
            double forward = spot * (1 + monthlyCarry);
            rates[currency] = spot;
            market.Facts.Add(new FxRate(date, currency, Rounded(spot, decimals: 6), Rounded(forward, decimals: 6)));
        }
    }

    private void PublishResearch(LocalDate date)
    {
        foreach (var company in market.Companies.Where(company => company.IsListed))
        {
            double quality = (0.96 * company.Quality) + (0.28 * market.Gaussian());
            company.Quality = quality;
            double earningsYield = 0.05 + (0.012 * quality) + (0.015 * market.Gaussian());
            Field("trailing_roe", 0.14 + (0.06 * quality) + (0.02 * market.Gaussian()));
            Field("eps_revision_3m", (0.01 * quality) + (0.04 * market.Gaussian()));
            Field("earnings_surprise", 0.01 + (0.04 * market.Gaussian()));
            Field("mg_grade", Math.Clamp(58 + (11 * quality) + (3 * market.Gaussian()), 0, 100));
            Field("mg_earnings_yield", earningsYield);
            Field("mg_earnings_yield_score", Math.Clamp(1000 * earningsYield, 0, 100));
            Field("fool_intel_score", quality + (0.5 * market.Gaussian()));
            Field("factor_momentum", market.Gaussian());
            market.Facts.Add(new FieldValue(date, company.Id, "style", earningsYield > 0.05 ? "value" : "growth"));
            bool isNewlyCovered = covered.Add(company);
            if (isNewlyCovered && market.Happens(chance: 0.3))
                market.Facts.Add(new MemberAdded(date, "fool-recommendations", company.Id));

            void Field(string name, double value) =>
                market.Facts.Add(new FieldValue(date, company.Id, name, $"{Rounded(value, decimals: 4)}"));
        }
    }
}
