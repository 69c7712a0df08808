using MathNet.Numerics.LinearAlgebra;

namespace IndexLedger.Engine.Weighting;

/// <summary>
/// Minimises Σ (w − raw)²/raw. At the minimum each weight is raw × scale, clipped to its bounds, where
/// scale = level − the prices of its two groups, and only a full group has a price. So the search is over those few numbers:
/// Newton steps on the dual, each with an exact line search.
/// </summary>
internal sealed class Optimiser
{
    private const double Accuracy = 2e-13;
    private const int MostSteps = 2000;

    private readonly WeightProblem problem;

    // Entry 0 is the level; then one price for each group of the first partition, and of the second.
    private readonly double[] multipliers;
    private readonly double[] limits;

    // Updated in place and never worked out from the multipliers, which can be huge and nearly cancel.
    private readonly double[] scales;

    private Optimiser(WeightProblem problem)
    {
        this.problem = problem;
        limits =
        [
            1,
            .. Enumerable.Repeat(problem.First.Cap, problem.First.Count),
            .. Enumerable.Repeat(problem.Second.Cap, problem.Second.Count),
        ];
        multipliers = new double[limits.Length];
        multipliers[0] = 1;
        scales = [.. problem.Raw.Select(_ => 1.0)];
    }

    /// <summary>The problem must be feasible.</summary>
    /// <returns>The weights, and the multipliers that prove them optimal: the level, then each group's price.</returns>
    public static (double[] Weights, double[] Multipliers) Solve(WeightProblem problem)
    {
        var optimiser = new Optimiser(problem);
        for (int step = 0; step < MostSteps; step++)
        {
            double[] gradient = optimiser.Gradient();
            List<int> working =
            [
                .. Enumerable
                    .Range(0, gradient.Length)
                    .Where(at => at == 0 || optimiser.multipliers[at] > 0 || gradient[at] > Accuracy),
            ];
            if (working.All(at => Math.Abs(gradient[at]) <= Accuracy))
            {
                return (
                    [.. problem.Raw.Select((_, at) => optimiser.Weight(at, optimiser.scales[at]))],
                    optimiser.multipliers
                );
            }

            optimiser.Move(optimiser.Direction(gradient, working));
        }
        throw new RefusalException(
            "The constrained weights did not settle, so none are published. Check the caps for values that barely leave a solution."
        );
    }

    private double Weight(int at, double scale) =>
        Math.Max(problem.Lower[at], Math.Min(problem.Upper[at], problem.Raw[at] * scale));

    private (int First, int Second) GroupsOf(int at) =>
        (1 + problem.First.GroupOf[at], 1 + problem.First.Count + problem.Second.GroupOf[at]);

    /// <summary>The weight still to be placed, then each group's excess over its cap.</summary>
    private double[] Gradient()
    {
        var sums = new double[limits.Length];
        for (int at = 0; at < scales.Length; at++)
        {
            double weight = Weight(at, scales[at]);
            var (first, second) = GroupsOf(at);
            sums[0] += weight;
            sums[first] += weight;
            sums[second] += weight;
        }
        return [.. sums.Select((sum, at) => at == 0 ? 1 - sum : sum - limits[at])];
    }

    private double[] Direction(double[] gradient, List<int> working)
    {
        var curvature = Curvature();
        while (true)
        {
            // The ridge keeps the system solvable where a group has no free weight; the line search then sets the length.
            double ridge = working.Max(at => curvature[at, at]) is > 0 and var largest ? 1e-9 * largest : 1;
            var system = Matrix<double>.Build.Dense(working.Count, working.Count, (row, column) =>
                curvature[working[row], working[column]] + (row == column ? ridge : 0)
            );
            var solved = system
                .Cholesky()
                .Solve(Vector<double>.Build.Dense(working.Count, row => gradient[working[row]]));

            var direction = new double[limits.Length];
            for (int row = 0; row < working.Count; row++)
                direction[working[row]] = solved[row];
            if (working.RemoveAll(at => at > 0 && multipliers[at] == 0 && direction[at] < 0) == 0)
                return direction;
        }
    }

    private double[,] Curvature()
    {
        var curvature = new double[limits.Length, limits.Length];
        for (int at = 0; at < scales.Length; at++)
        {
            double raw = problem.Raw[at],
                unclipped = raw * scales[at];
            if (
                unclipped < problem.Lower[at]
                || unclipped > problem.Upper[at]
                || problem.Lower[at] == problem.Upper[at]
            )
            {
                continue;
            }

            var (first, second) = GroupsOf(at);
            foreach (int row in (ReadOnlySpan<int>)[0, first, second])
            {
                foreach (int column in (ReadOnlySpan<int>)[0, first, second])
                    curvature[row, column] += row == 0 == (column == 0) ? raw : -raw;
            }
        }
        return curvature;
    }

    private void Move(double[] direction)
    {
        var speeds = new double[scales.Length];
        for (int at = 0; at < speeds.Length; at++)
        {
            var (first, second) = GroupsOf(at);
            speeds[at] = direction[0] - direction[first] - direction[second];
        }

        double longest = double.PositiveInfinity;
        for (int at = 1; at < limits.Length; at++)
        {
            if (direction[at] < 0)
                longest = Math.Min(longest, multipliers[at] / -direction[at]);
        }
        double length = BestLength(direction, speeds, longest);

        for (int at = 0; at < scales.Length; at++)
            scales[at] += length * speeds[at];
        for (int at = 0; at < limits.Length; at++)
        {
            bool reachesZero = at > 0 && direction[at] < 0 && multipliers[at] / -direction[at] <= length;
            multipliers[at] = reachesZero ? 0 : multipliers[at] + (length * direction[at]);
        }
    }

    /// <summary>Along a direction the dual's slope falls, and is linear between the lengths at which a weight meets a bound.</summary>
    private double BestLength(double[] direction, double[] speeds, double longest)
    {
        double[] gradient = Gradient();
        double start = direction.Select((speed, at) => speed == 0 ? 0 : speed * gradient[at]).Sum();
        // A slope this small is rounding. Following it would run off along a direction in which nothing is gained.
        double noise = 1e-15 * direction.Max(Math.Abs);

        List<double> kinks = [0];
        for (int at = 0; at < scales.Length; at++)
        {
            foreach (double bound in (ReadOnlySpan<double>)[problem.Lower[at], Math.Min(problem.Upper[at], 2)])
            {
                double length = ((bound / problem.Raw[at]) - scales[at]) / speeds[at];
                if (length > 0 && length < longest)
                    kinks.Add(length);
            }
        }
        if (double.IsFinite(longest))
            kinks.Add(longest);
        kinks.Sort();

        int rising = 0,
            falling = kinks.Count - 1;
        if (Slope(kinks[falling]) > noise)
            return kinks[falling];
        while (falling - rising > 1)
        {
            int middle = (rising + falling) / 2;
            if (Slope(kinks[middle]) > noise)
                rising = middle;
            else
                falling = middle;
        }
        double before = Slope(kinks[rising]),
            after = Slope(kinks[falling]);
        return after >= 0 || before <= after
            ? kinks[falling]
            : kinks[rising] + ((kinks[falling] - kinks[rising]) * before / (before - after));

        double Slope(double length)
        {
            double slope = start;
            for (int at = 0; at < scales.Length; at++)
                slope -= speeds[at] * (Weight(at, scales[at] + (length * speeds[at])) - Weight(at, scales[at]));
            return slope;
        }
    }
}
