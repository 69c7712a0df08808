using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Simulation;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Engine.Tests.Families.Momentum;

public class FamilyTests
{
    private static readonly LocalDate Through = Day("2025-10-31");

    private static readonly Lazy<(RawFacts Raw, MarketData Market)> World = new(() =>
    {
        var facts = SimulatedMarket.Generate(
            SimulatedWorld.Plan(seed: 24, companies: 1000, Day("2021-01-03"), Through, eventRate: 2)
        );
        return (new(facts), SmallMarket.MarketOf(facts));
    });

    private static readonly Dictionary<string, Terms> Special = new()
    {
        ["sp-momentum-developed-ex-us-korea"] = new(Advt: 3e6),
        ["sp-momentum-emerging-plus"] = new(Advt: 3e6),
        ["sp-asx-200-momentum"] = new(0.05, Sector: 0.4),
        ["sp-china-a-short-term-momentum"] = new(0.05, Sector: 0.4, IsChina: true),
        ["sp-momentum-saudi-arabia"] = new(0.08, Sector: 0.4, IsGulf: true),
        ["sp-momentum-saudi-arabia-shariah"] = new(0.08, Sector: 0.4, IsGulf: true),
        ["sp-momentum-gcc"] = new(0.05, Sector: 0.4, Country: 0.6, IsGulf: true),
        ["sp-momentum-pan-arab"] = new(0.05, Sector: 0.5, Country: 0.6, IsGulf: true),
    };

    public static TheoryData<string> Names =>
        [
            .. RulebookFile.ShippedNames.Where(name =>
                name.StartsWith("sp-", StringComparison.Ordinal) && !name.EndsWith("hedged", StringComparison.Ordinal)
            ),
        ];

    [Fact]
    public void There_are_24_each_with_a_base_a_launch_and_tickers()
    {
        var rulebooks = Names.Select(row => RulebookFile.Shipped(row.Data).Rulebook).ToList();
        Assert.Equal(24, rulebooks.Select(rulebook => rulebook.Name).Distinct().Count());
        Assert.All(rulebooks, rulebook =>
            Assert.True(rulebook.BaseDate < rulebook.LaunchDate && rulebook.Tickers.Count > 0)
        );
    }

    [Theory, MemberData(nameof(Names))]
    public void Counts_buffers_and_constraints_hold_at_every_review_of_three_years(string name)
    {
        var (raw, market) = World.Value;
        var terms = Special.GetValueOrDefault(name, new());
        var file = RulebookFile.Shipped(name).With(null, Day("2022-07-27"), null);
        var run = EngineRun.Of(file, market, Through);

        var reviews = run
            .Days.SelectMany(day =>
                day.Determinations.OfType<ReviewHeld>().Select(review => (Review: review, Day: day))
            )
            .ToList();
        Assert.True(reviews.Count >= 7 && run.Days[^1].Date >= Through.PlusDays(-1));
        foreach (var (review, day) in reviews)
        {
            var checker = new ReviewChecker(raw, terms, review);
            checker.CheckSelection(
                raw.Members(file.Rulebook.Universes, day.Date),
                day.Before.HasStarted() ? [.. day.AtClose().Basket.Holdings.Select(holding => holding.Id)] : []
            );
            checker.CheckWeights();
        }
        Assert.All(reviews.Skip(1), held =>
            Assert.Equal(terms.IsDefault ? 3 : 0, held.Review.Review.Scheduled.Month % 6)
        );
        Assert.All(reviews.Skip(1), held =>
            Assert.Equal(
                terms.IsGulf ? IsoDayOfWeek.Sunday : IsoDayOfWeek.Friday,
                held.Review.Review.Scheduled.DayOfWeek
            )
        );
    }

    [Fact]
    public void Short_term_momentum_falls_back_to_three_months_and_China_screens_with_lower_bars_for_constituents()
    {
        var market = new SmallMarket("2020-09-01", "2021-12-17");
        foreach (string id in new[] { "OLD", "YOUNG", "NEWEST", "ST", "SHRINKS", "SMALL" })
        {
            market.Stock(id, 100, shares: id == "SMALL" ? 9_500_000 : 10_000_000).Detail(id, "currency", "CNY");
            foreach (var (at, day) in SmallMarket.NewYork.Days(Day("2020-09-01"), Day("2021-04-15")).Index())
                market.Add(new Close(day, id, 100 + (at % 2), 1_000_000));
        }
        foreach (var (id, listed) in new[] { ("YOUNG", "2021-01-15"), ("NEWEST", "2021-01-29") })
            market.From("2020-09-01", id, null).From(listed, id, 90).From("2021-03-01", id, 100);
        market
            .Detail("ST", "special_treatment", "*ST", "2021-05-03")
            .From("2021-08-02", "SHRINKS", 95)
            .From("2021-08-02", "SMALL", 99);
        var run = market.Run("{extends: sp-china-a-short-term-momentum, calendar: XNYS}", "2021-06-18");

        // The June review's data is of May 28.
        // YOUNG has no close at the end of October, but has one at the end of January.
        Assert.Equal(["OLD", "SHRINKS", "YOUNG"], run.Targets("2021-06-18").Keys.Order());
        AssertSays(run.Candidate("2021-06-18", "NEWEST").Reason, "months_listed is 3");
        AssertSays(run.Candidate("2021-06-18", "ST").Reason, "*ST");
        // In December both have a float cap between 900 million and a billion, and only the constituent passes.
        Assert.Equal(Outcome.Selected, run.Candidate("2021-12-17", "SHRINKS").Outcome);
        AssertSays(run.Candidate("2021-12-17", "SMALL").Reason, "940,500,000", "1,000,000,000 CNY");
    }
}
