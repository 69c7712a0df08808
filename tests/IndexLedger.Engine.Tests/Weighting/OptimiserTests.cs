using IndexLedger.Engine.Weighting;

namespace IndexLedger.Engine.Tests.Weighting;

public class OptimiserTests
{
    private const double Exact = 1e-12;

    [Theory, InlineData(12, 1500), InlineData(60, 600), InlineData(400, 60), InlineData(2000, 6)]
    public void Random_problems_are_solved_feasibly_and_meet_the_KKT_conditions(int securities, int problems)
    {
        var feasible = Enumerable
            .Range(0, problems)
            .Select(seed => (Seed: seed, Problem: RandomWeightProblems.Make(seed, securities)))
            .Where(made => made.Problem.IsFeasible())
            .ToList();
        int crossing = feasible.Count(made => AssertOptimal(made.Problem, $"seed {made.Seed}"));
        Assert.True(crossing > 0, "Some problems must have a sector and a country at their caps at once.");
    }

    [Fact]
    public void Problems_loosened_just_enough_are_solved_too()
    {
        var infeasible = Enumerable
            .Range(0, 400)
            .Select(seed => RandomWeightProblems.Make(seed, 30))
            .Where(problem => !problem.IsFeasible())
            .ToList();
        Assert.NotEmpty(infeasible);
        foreach (var (at, problem) in infeasible.Index())
        {
            WeightProblem Loosened(double[] by) =>
                problem with
                {
                    Upper = [.. problem.Upper.Select(cap => cap * by[0])],
                    First = problem.First with { Cap = problem.First.Cap * by[1] },
                    Second = problem.Second with { Cap = problem.Second.Cap * by[2] },
                };
            double[] factors = Relaxation.Settle(3, by => Loosened(by).IsFeasible()) ?? [];
            AssertOptimal(Loosened(factors), $"problem {at}");

            // One step less on any constraint is infeasible, even with all those that give way before it left out.
            foreach (int tightened in Enumerable.Range(0, 3).Where(constraint => factors[constraint] > 1))
            {
                double[] tighter = [.. factors];
                tighter.AsSpan(0, tightened).Fill(double.PositiveInfinity);
                tighter[tightened] -= 0.1;
                Assert.False(Loosened(tighter).IsFeasible());
            }
        }
    }

    [Fact]
    public void Crossing_caps_can_be_infeasible_though_each_kind_alone_is_not()
    {
        // Each of three sectors and three countries may hold 40%, but all weight lies in sector 0 or country 0: 80% at
        // most.
        var sectors = new Partition([0, 0, 1, 2], 0.4);
        var countries = new Partition([1, 2, 0, 0], 0.4);
        var problem = new WeightProblem([.25, .25, .25, .25], [0, 0, 0, 0], [1, 1, 1, 1], sectors, countries);
        Assert.True(
            (problem with { Second = Partition.None(4) }).IsFeasible()
                && (problem with { First = Partition.None(4) }).IsFeasible()
        );
        Assert.False(problem.IsFeasible());
        Assert.True((problem with { First = sectors with { Cap = 0.6 } }).IsFeasible());
    }

    [Fact]
    public void A_review_loosens_in_the_stated_order_and_records_it()
    {
        var market = new SmallMarket("2021-04-01", "2021-04-01");
        foreach (int at in Enumerable.Range(0, 10))
            market.Stock($"S{at}", 10, sector: at < 7 ? "Energy" : "Utilities");
        var run = market.Run(
            "{extends: equal-weight, constrain: [{optimise: {caps: [{max: 5%}, {per: sector, max: 40%}]}}]}"
        );

        // Two sectors need 50% each, so 40% × 1.3 = 52%.
        // Three utilities must then hold 48%: 16% each, which is 5% × 3.2.
        AssertSays(
            string.Join('\n', run.Review("2021-04-01").Constraints),
            "security cap of 5% was loosened by 220%",
            "sector cap of 40% was loosened by 30%",
            "sector cap of 40% bound Energy"
        );
        AssertNear(0.16, run.Targets("2021-04-01")["S9"], 1e-11);
        AssertNear(0.52 / 7, run.Targets("2021-04-01")["S0"], 1e-11);
    }

    [Fact]
    public void Names_that_weigh_almost_nothing_can_take_up_the_excess()
    {
        double[] raw = [0.6, 0.4 - 4e-13, 1e-13, 3e-13];
        double[] weights = Optimiser
            .Solve(new(raw, [0, 0, 0, 0], [1, 1, 1, 1], new([0, 0, 1, 1], 0.6), Partition.None(4)))
            .Weights;
        Assert.Equal([0.36, 0.24, 0.1, 0.3], weights, (a, b) => Math.Abs(a - b) < 1e-11);
    }

    /// <returns>Whether groups of both partitions have a price.</returns>
    private static bool AssertOptimal(WeightProblem problem, string name)
    {
        var (weights, multipliers) = Optimiser.Solve(problem);
        var first = multipliers[1..(1 + problem.First.Count)];
        var second = multipliers[(1 + problem.First.Count)..];
        Assert.True(Math.Abs(weights.Sum() - 1) <= Exact, name);
        foreach (var (partition, prices) in new[] { (problem.First, first), (problem.Second, second) })
        {
            for (int group = 0; group < partition.Count; group++)
            {
                double room = partition.Cap - weights.Where((_, at) => partition.GroupOf[at] == group).Sum();
                Assert.True(
                    room >= -Exact && prices[group] >= 0 && (prices[group] == 0 || room <= Exact),
                    $"{name}: group {group}"
                );
            }
        }
        for (int at = 0; at < weights.Length; at++)
        {
            // The slope of the Lagrangian is zero between the bounds, and points outward at one.
            double slope =
                (weights[at] / problem.Raw[at])
                - (multipliers[0] - first[problem.First.GroupOf[at]] - second[problem.Second.GroupOf[at]]);
            double noise = 1e-10 * multipliers.Max(Math.Abs);
            Assert.InRange(weights[at], problem.Lower[at], problem.Upper[at]);
            Assert.True(
                (slope <= noise || weights[at] == problem.Lower[at])
                    && (slope >= -noise || weights[at] == problem.Upper[at]),
                $"{name}: security {at}"
            );
        }
        return first.Any(price => price > 0) && second.Any(price => price > 0);
    }
}
