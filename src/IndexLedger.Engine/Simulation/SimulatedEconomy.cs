using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using static IndexLedger.Engine.Simulation.SimulatedMarket;

namespace IndexLedger.Engine.Simulation;

/// <summary>The simulated facts that are not about trading: exchange and interest rates, taxes, and monthly research.</summary>
internal sealed class SimulatedEconomy
{
    private readonly SimulatedMarket market;
    private readonly SimulationPlan plan;
    private readonly SortedDictionary<string, double> perUsd = new(StringComparer.Ordinal)
    {
        ["CAD"] = 1.3,
        ["EUR"] = 0.9,
    };
    private readonly HashSet<SimulatedCompany> covered = [];
    private double interest = 0.02;

    public SimulatedEconomy(SimulatedMarket market, SimulationPlan plan)
    {
        (this.market, this.plan) = (market, plan);
        foreach (var venue in plan.Venues)
        {
            var (major, perMajor) = Currencies.Unit(venue.Currency);
            if (major != "USD")
                perUsd[major] = venue.PerUsd / (double)perMajor;
        }
        foreach (string country in plan.Venues.Select(venue => venue.Country).Distinct())
        {
            market.Facts.Add(
                new WithholdingRate(plan.From, country, country == "US" ? 0.3m : market.Random.Next(6) * 0.05m)
            );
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
        market.Facts.Add(new InterestRate(date, "usd-tbill-3m", Rounded(interest, 4)));
        foreach (string currency in perUsd.Keys.ToList())
        {
            double spot = perUsd[currency] *= Math.Exp(0.004 * market.Gaussian());
            market.Facts.Add(
                new FxRate(date, currency, Rounded(spot, 6), Rounded(spot * (1 + ((0.02 - interest) / 12)), 6))
            );
        }
    }

    private void PublishResearch(LocalDate date)
    {
        foreach (var company in market.Companies.Where(company => company.IsListed))
        {
            double quality = company.Quality = (0.96 * company.Quality) + (0.28 * market.Gaussian());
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
            if (covered.Add(company) && market.Random.NextDouble() < 0.3)
                market.Facts.Add(new MemberAdded(date, "fool-recommendations", company.Id));

            void Field(string name, double value) =>
                market.Facts.Add(new FieldValue(date, company.Id, name, $"{Rounded(value, 4)}"));
        }
    }
}
