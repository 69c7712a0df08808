using System.Collections.Concurrent;
using System.Text.Json;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Levels;

namespace IndexLedger.Engine.Tests.Levels;

/// <summary>What must hold for every rulebook on every market. Each case names its seed.</summary>
public class PropertyTests
{
    private static readonly string[] Rulebooks =
    [
        "sp-500-momentum",
        "equal-weight",
        "price-weighted",
        "cap-weighted",
        "msci-usa-selection-momentum-top-50",
        "morningstar-us-target-momentum",
        "fool-momentum",
        "mg-mid-core-100",
        "mg-large-select-50",
    ];

    private static readonly ConcurrentDictionary<int, FactSet> Markets = [];
    private static readonly ConcurrentDictionary<(string Rulebook, int Seed), EngineRun> PlainRuns = [];

    public static TheoryData<string, int> Cases =>
        [.. Rulebooks.SelectMany(name => Enumerable.Range(1, 3).Select(seed => (name, seed)))];

    [Theory, MemberData(nameof(Cases))]
    public void No_action_or_review_moves_the_level_by_itself(string rulebook, int seed)
    {
        var run = PlainRun(rulebook, seed);
        foreach (var day in run.Days.Skip(1))
        {
            // Only leaving at other than the last close moves it, and by exactly that difference.
            decimal gain = day
                .Determinations.OfType<ActionApplied>()
                .Where(action => action.Review is null)
                .Sum(action => action.Gain);
            AssertNear(
                day.Before.Levels.PriceReturn + (gain / day.Before.Divisor),
                day.AtOpen().Basket.Value() / day.AtOpen().Divisor,
                1e-13,
                $"open of {day.Date:R}"
            );
            AssertNear(
                day.Level.Levels.PriceReturn,
                day.After.Basket.Value() / day.After.Divisor,
                1e-13,
                $"after {day.Date:R}"
            );
        }
        Assert.True(run.All<ActionApplied>().Count() > 3, "The market must put the rule to the test.");
    }

    [Theory, MemberData(nameof(Cases))]
    public void Target_weights_are_positive_and_sum_to_one(string rulebook, int seed)
    {
        var run = PlainRun(rulebook, seed);
        Assert.NotEmpty(run.All<ReviewHeld>());
        foreach (var review in run.All<ReviewHeld>())
        {
            var weights = run.Targets(review.Review.Implementation.Iso()).Values;
            AssertNear(1, weights.Sum());
            Assert.All(weights, weight => Assert.True(weight > 0));
        }
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(4)]
    public void Momentum_weights_obey_their_caps(int seed)
    {
        var run = PlainRun("sp-500-momentum", seed);
        foreach (
            var review in run.All<ReviewHeld>()
                .Where(review => !review.Constraints.Any(line => line.Contains("loosened")))
        )
        {
            int column = Array.IndexOf(review.Inputs, "float_cap");
            var selected = review
                .Candidates.Where(candidate => candidate.Weights is not null)
                .Select(candidate => (Weight: candidate.Weights?[^1], Cap: double.Parse(candidate.Values[column])))
                .ToList();
            Assert.All(selected, one =>
                Assert.True(one.Weight <= Math.Min(0.09, 3 * one.Cap / selected.Sum(other => other.Cap)) + 1e-11)
            );
        }
        Assert.Contains(run.All<ReviewHeld>(), review =>
            review.Constraints.Any(line => line.Contains("bound"))
            && !review.Constraints.Any(line => line.Contains("loosened"))
        );
    }

    [Theory, MemberData(nameof(Cases))]
    public void One_long_run_equals_day_by_day_runs(string rulebook, int seed)
    {
        var market = SmallMarket.MarketOf(Market(seed));
        var terms = new IndexTerms(Simulated.Rulebook(rulebook).Rulebook);
        var state = IndexState.Empty;
        foreach (var expected in PlainRun(rulebook, seed).Days)
        {
            var day = Assert.Single(new Calculator(terms, market).Run(state, expected.Date));
            Assert.Equal(Text([expected]), Text([day]));
            state = state.Apply(day.Determinations);
        }
    }

    [Theory, MemberData(nameof(Cases))]
    public void Later_data_changes_no_earlier_result(string rulebook, int seed)
    {
        var cut = Simulated.BaseDate.PlusDays(new Random(seed).Next(150, 380));
        var early = EngineRun.Of(Simulated.Rulebook(rulebook), SmallMarket.MarketOf(Market(seed).Until(cut)), cut);
        Assert.Equal(Text(PlainRun(rulebook, seed).Days.Where(day => day.Date <= cut)), Text(early.Days));
    }

    [Theory, MemberData(nameof(Cases))]
    public void The_order_of_facts_changes_nothing(string rulebook, int seed)
    {
        var prices = Market(seed).Prices.ToArray();
        var others = Market(seed).Others.ToArray();
        new Random(seed).Shuffle(prices);
        new Random(seed).Shuffle(others);
        Assert.Equal(Text(PlainRun(rulebook, seed).Days), Text(Run(rulebook, new(prices, others)).Days));
    }

    [Theory, MemberData(nameof(Cases))]
    public void Nothing_before_the_stated_start_of_history_is_read(string rulebook, int seed)
    {
        var terms = new IndexTerms(Simulated.Rulebook(rulebook).Rulebook);
        var days = PlainRun(rulebook, seed).Days;
        var state = days[^(20 + seed)].After;
        var last = days[^1].Date;
        var start = terms.HistoryStart(state.Date, last, SmallMarket.NewYork, state.ProFormas);
        var facts = Market(seed);
        var recent = new FactSet(
            [.. facts.Prices.Where(batch => batch.Date >= start)],
            [.. facts.Others.Where(fact => fact.Date >= start || fact is not (FieldValue or FxRate or InterestRate))]
        );
        Assert.Equal(
            Text(days.Where(day => day.Date > state.Date)),
            Text(new Calculator(terms, SmallMarket.MarketOf(recent)).Run(state, last))
        );
    }

    private static FactSet Market(int seed) => Markets.GetOrAdd(seed, _ => Simulated.Market(seed));

    /// <summary>One run over the whole market, which several properties are checked on or against.</summary>
    private static EngineRun PlainRun(string rulebook, int seed) =>
        PlainRuns.GetOrAdd((rulebook, seed), _ => Run(rulebook, Market(seed)));

    private static EngineRun Run(string rulebook, FactSet facts) =>
        EngineRun.Of(Simulated.Rulebook(rulebook), SmallMarket.MarketOf(facts), Simulated.Through);

    private static List<string> Text(IEnumerable<IndexDay> days) =>
        [
            .. days.SelectMany(day => day.Determinations)
                .Select(determination => JsonSerializer.Serialize<object>(determination)),
        ];
}
