using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Scoring;
using IndexLedger.Engine.Steps;
using IndexLedger.Files.Input;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Engine.Tests.Scoring;

public class FactorModelTests
{
    private const int Companies = 60;
    private const int PlantedDays = 25;
    private const int Sectors = 3;

    [Theory]
    [InlineData(0, 1e-8)]
    [InlineData(0.0005, 0.0005)] // Factor returns are ten times this noise, and 60 companies average most of it away.
    public void Planted_factor_returns_are_recovered_from_a_simulated_market(double noise, double tolerance)
    {
        var planted = new PlantedMarket(noise);
        var model = new FactorModel(Sheet(planted.Market, "u", planted.Last), ["quality"], PlantedDays);
        Assert.Equal(
            ["market", "sector 0", "sector 1", "sector 2", "size", "beta", "volatility", "liquidity", "quality"],
            model.Factors
        );
        Assert.Equal(PlantedDays, model.Returns.Count);
        foreach (var (expected, found) in planted.FactorReturns.Zip(model.Returns))
            Assert.All(expected.Zip(found.Values), pair => Assert.Equal(pair.First, pair.Second, tolerance));
    }

    [Fact]
    public void A_securitys_value_is_its_exposures_times_the_signals()
    {
        var planted = new PlantedMarket(0);
        double[] signals = [1, 2, 3, 4, 5, 6, 7, 8, 9];
        var values = new FactorModel(Sheet(planted.Market, "u", planted.Last), ["quality"], PlantedDays).Combine(
            signals
        );
        double[] expected = planted.Predict(signals);
        Assert.Equal(Companies, values.Count);
        Assert.All(values, pair => Assert.Equal(expected[int.Parse(pair.Key.Id)], pair.Value, 1e-6));
    }

    [Fact]
    public void A_signal_is_the_cumulative_return_less_its_running_mean_over_the_deviation()
    {
        // The running sums are 1%, 3% and 6%, and the sample deviation is 1%.
        AssertNear((6 - (10 / 3.0)) / 1, FactorMomentum.Signal([0.01, 0.02, 0.03], minDays: 3));
        Assert.Equal(0, FactorMomentum.Signal([0.01, 0.02, 0.03], minDays: 4));
    }

    [Fact]
    public void The_market_factor_follows_Fama_and_Frenchs()
    {
        var files = InputFile
            .Find([SharedData.Path("data/us-large-caps")])
            .FindAll(file => Path.GetFileName(file.Name) != "fields.csv.gz");
        var market = SmallMarket.MarketOf(InputReader.Read(files).Facts);
        var published = SharedData
            .Table("expected/fama-french-daily-percent.csv")
            .ToDictionary(row => Day(row["date"]), row => row.Number("mkt_rf"));
        // Every day that has a year of prices behind its exposures.
        var last = Day("2021-04-21");
        var model = new FactorModel(Sheet(market, "sp500", last), [], published.Count - 1 - FactorModel.ExposureDays);

        double correlation = Correlation.Pearson(
            model.Returns.Select(day => day.Values[0]),
            model.Returns.Select(day => published[day.Date])
        );
        TestContext.Current.SendDiagnosticMessage(
            $"Correlation with mkt_rf over {model.Returns.Count} days from {model.Returns[0].Date:R}: {correlation:F4}"
        );
        Assert.True(model.Returns.Count > 1800);
        Assert.InRange(correlation, 0.97, 1);
    }

    private static Worksheet Sheet(MarketData market, string universe, LocalDate date) =>
        new(
            new(market, SmallMarket.NewYork, "USD"),
            new(date, date, date),
            date,
            [.. (market.FindUniverse(universe)?.Members(date) ?? []).Select(id => new Candidate(market[id], false))]
        )
        {
            HistoryStart = Dates.Beginning,
            FindUniverse = market.FindUniverse,
            PreviousMemory = new Dictionary<string, string[]>(),
        };

    /// <summary>
    /// A year of random returns, then days whose returns are exposures × known factor returns. Exposures are worked out
    /// the slow way.
    /// </summary>
    private sealed class PlantedMarket
    {
        private readonly Random random = new(1);
        private readonly List<double> marketReturns = [];
        private readonly Company[] companies;

        public PlantedMarket(double noise)
        {
            companies =
            [
                .. Enumerable
                    .Range(0, Companies)
                    .Select(number => new Company(
                        $"{number:00}",
                        number % Sectors,
                        Math.Round(1e7 * Math.Exp(Gaussian(1))),
                        Gaussian(1)
                    )),
            ];
            LocalDate[] days = [.. SmallMarket.NewYork.Days(SmallMarket.NewYork.Add(Last, -252 - PlantedDays), Last)];
            var market = new SmallMarket(days[0].Iso(), days[0].Iso());
            foreach (var company in companies)
            {
                market
                    .Stock(company.Id, (decimal)company.Price, (decimal)company.Shares, $"sector {company.Sector}")
                    .Field(company.Id, "quality", company.Quality, days[252].Iso());
            }

            foreach (var (number, day) in days.Index().Skip(1))
            {
                double common = Gaussian(0.01);
                double[] returns =
                    number <= 252
                        ?
                        [
                            .. companies.Select(
                                (_, at) => ((0.5 + (at % 7 / 6.0)) * common) + Gaussian(0.005 + (at % 5 * 0.004))
                            ),
                        ]
                        : [.. Predict(Plant()).Select(change => change + Gaussian(noise))];
                marketReturns.Add(CapWeighted(at => returns[at]));
                foreach (var (company, change) in companies.Zip(returns))
                {
                    double volume = Math.Round(company.Shares * 0.01 * Math.Exp(Gaussian(1)));
                    company.Price *= 1 + change;
                    company.Returns.Add(change);
                    company.Turnovers.Add(volume / company.Shares);
                    market.Add(new Close(day, company.Id, Math.Round((decimal)company.Price, 10), (decimal)volume));
                }
            }
            Market = SmallMarket.MarketOf(market.Facts);
        }

        public LocalDate Last { get; } = Day("2021-04-30");
        public MarketData Market { get; }
        public List<double[]> FactorReturns { get; } = [];

        /// <summary>Each company's Σ exposure × factor, at the latest close.</summary>
        public double[] Predict(double[] factors)
        {
            double[] year = [.. marketReturns.TakeLast(252)];
            double[][] styles =
            [
                Standardised(company => Math.Log(company.Cap)),
                Standardised(company => company.Returns.TakeLast(252).Covariance(year) / year.Variance()),
                Standardised(company => company.Returns.TakeLast(252).StandardDeviation()),
                Standardised(company => Math.Log(company.Turnovers.TakeLast(63).Average())),
                Standardised(company => company.Quality),
            ];
            return
            [
                .. companies.Select(
                    (company, at) =>
                        factors[0]
                        + factors[1 + company.Sector]
                        + styles.Select((style, number) => style[at] * factors[1 + Sectors + number]).Sum()
                ),
            ];
        }

        private double[] Plant()
        {
            double[] factors = [.. Enumerable.Range(0, 1 + Sectors + 5).Select(_ => Gaussian(0.005))];
            double drift = CapWeighted(at => factors[1 + companies[at].Sector]);
            for (int sector = 1; sector <= Sectors; sector++)
                factors[sector] -= drift;
            FactorReturns.Add(factors);
            return factors;
        }

        private double[] Standardised(Func<Company, double> describe)
        {
            double[] raw = [.. companies.Select(describe)];
            double[] limited =
            [
                .. raw.Select(value => Math.Clamp((value - raw.Mean()) / raw.PopulationStandardDeviation(), -3, 3)),
            ];
            double centre = CapWeighted(at => limited[at]);
            return [.. limited.Select(value => value - centre)];
        }

        private double CapWeighted(Func<int, double> value) =>
            companies.Select((company, at) => company.Cap * value(at)).Sum() / companies.Sum(company => company.Cap);

        private double Gaussian(double deviation) => Normal.Sample(random, 0, deviation);
    }

    private sealed record Company(string Id, int Sector, double Shares, double Quality)
    {
        public double Price { get; set; } = 100;
        public double Cap => Shares * Price;
        public List<double> Returns { get; } = [];
        public List<double> Turnovers { get; } = [];
    }
}
