using MathNet.Numerics.LinearAlgebra;

namespace IndexLedger.Engine.Weighting;

/// <param name="Multipliers">They prove the weights optimal: the level, then each group's price.</param>
internal sealed record Optimum(double[] Weights, double[] Multipliers);

/// <summary>
/// Minimises Σ (w − raw)²/raw. At the minimum each weight is raw × scale, clipped to its bounds, where scale = level −
/// the prices of its two groups, and only a full group has a price. So the search is over those few numbers: Newton
/// steps on the dual, each with an exact line search.
/// </summary>
internal sealed class Optimiser
{
    private const double Accuracy = 2e-13;
    private const int MostSteps = 2000;

    // The place of the level among the multipliers. The prices of the first partition's groups follow, then the
    // second's.
    private const int Level = 0;

    // Stands in for an infinite upper bound. No weight of a solution comes near it.
    private const double BeyondAnyWeight = 2;

    private readonly WeightProblem problem;
    private readonly double[] multipliers;
    private readonly double[] limits;

    // One for each security. Updated in place, never worked out from the multipliers, which can nearly cancel.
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
        multipliers[Level] = 1;
        scales = [.. Enumerable.Repeat(1.0, problem.Raw.Length)];
    }

    /// <summary>The problem must be feasible.</summary>
    public static Optimum Solve(WeightProblem problem) => new Optimiser(problem).Run();

    private Optimum Run()
    {
        for (int step = 0; step < MostSteps; step++)
        {
            double[] gradient = Gradient();
            List<int> active =
            [
                .. Enumerable
                    .Range(0, gradient.Length)
                    .Where(k => k == Level || multipliers[k] > 0 || gradient[k] > Accuracy),
            ];
            if (active.All(k => Math.Abs(gradient[k]) <= Accuracy))
                return new Optimum([.. scales.Select((scale, security) => Weight(security, scale))], multipliers);
            Move(Direction(gradient, active));
        }
        throw new RefusalException(
            "The constrained weights did not settle, so none are published. "
                + "Check the caps for values that barely leave a solution."
        );
    }

    private double Weight(int security, double scale)
    {
        double unclipped = problem.Raw[security] * scale;
        return Math.Max(problem.Lower[security], Math.Min(problem.Upper[security], unclipped));
    }

    /// <summary>The places, among the multipliers, of a security's two groups.</summary>
    private (int First, int Second) GroupsOf(int security) =>
        (1 + problem.First.GroupOf[security], 1 + problem.First.Count + problem.Second.GroupOf[security]);

    /// <summary>The weight still to be placed, then each group's excess over its cap.</summary>
    private double[] Gradient()
    {
        var sums = new double[limits.Length];
        for (int security = 0; security < scales.Length; security++)
        {
            double weight = Weight(security, scales[security]);
            var (first, second) = GroupsOf(security);
            sums[Level] += weight;
            sums[first] += weight;
            sums[second] += weight;
        }
        return [.. sums.Select((sum, k) => k == Level ? 1 - sum : sum - limits[k])];
    }

    /// <summary>The Newton step for the active multipliers, leaving out prices that it would make negative.</summary>
    private double[] Direction(double[] gradient, List<int> active)
    {
        var curvature = Curvature();
        while (true)
        {
            double[] direction = NewtonStep(gradient, curvature, active);
            var blocked = active.FindAll(k => k != Level && multipliers[k] == 0 && direction[k] < 0);
            if (blocked.Count == 0)
                return direction;
            active.RemoveAll(blocked.Contains);
        }
    }

    private double[] NewtonStep(double[] gradient, double[,] curvature, List<int> active)
    {
        // The ridge keeps the system solvable where a group has no free weight; the line search then sets the length.
        double largestCurvature = active.Max(k => curvature[k, k]);
        double ridge = largestCurvature > 0 ? 1e-9 * largestCurvature : 1;
        var system = Matrix<double>.Build.Dense(active.Count, active.Count, (row, column) =>
            curvature[active[row], active[column]] + (row == column ? ridge : 0)
        );
        var rightHandSide = Vector<double>.Build.Dense(active.Count, row => gradient[active[row]]);
        var solution = system.Cholesky().Solve(rightHandSide);

        var direction = new double[limits.Length];
        for (int row = 0; row < active.Count; row++)
            direction[active[row]] = solution[row];
        return direction;
    }

    /// <summary>Only a weight that lies between its bounds answers to the multipliers.</summary>
    private double[,] Curvature()
    {
        var curvature = new double[limits.Length, limits.Length];
        for (int security = 0; security < scales.Length; security++)
        {
            double raw = problem.Raw[security];
            double unclipped = raw * scales[security];
            double lower = problem.Lower[security];
            double upper = problem.Upper[security];
            if (unclipped < lower || unclipped > upper || lower == upper)
                continue;

            var (first, second) = GroupsOf(security);
            ReadOnlySpan<int> places = [Level, first, second];
            foreach (int row in places)
            {
                foreach (int column in places)
                {
                    // The level raises a scale, and a price lowers it.
                    bool pullTogether = (row == Level) == (column == Level);
                    curvature[row, column] += pullTogether ? raw : -raw;
                }
            }
        }
        return curvature;
    }

    private void Move(double[] direction)
    {
        var speeds = new double[scales.Length];
        for (int security = 0; security < speeds.Length; security++)
        {
            var (first, second) = GroupsOf(security);
            speeds[security] = direction[Level] - direction[first] - direction[second];
        }

        double longest = Enumerable.Range(0, limits.Length).Min(k => LengthToZeroPrice(k, direction));
        double length = BestLength(direction, speeds, longest);
        for (int security = 0; security < scales.Length; security++)
            scales[security] += length * speeds[security];
        for (int k = 0; k < limits.Length; k++)
        {
            bool reachesZero = LengthToZeroPrice(k, direction) <= length;
            multipliers[k] = reachesZero ? 0 : multipliers[k] + (length * direction[k]);
        }
    }

    private double LengthToZeroPrice(int k, double[] direction) =>
        k != Level && direction[k] < 0 ? multipliers[k] / -direction[k] : double.PositiveInfinity;

    /// <summary>Along a direction the dual's slope falls, and is linear between the kinks.</summary>
    private double BestLength(double[] direction, double[] speeds, double longest)
    {
        double[] gradient = Gradient();
        double firstSlope = direction.Select((speed, k) => speed == 0 ? 0 : speed * gradient[k]).Sum();
        double SlopeAt(double length) => Slope(firstSlope, speeds, length);

        // A slope this small is rounding. Following it would run off along a direction in which nothing is gained.
        double noise = 1e-15 * direction.Max(Math.Abs);
        var kinks = Kinks(speeds, longest);
        int rising = 0;
        int falling = kinks.Count - 1;
        if (SlopeAt(kinks[falling]) > noise)
            return kinks[falling];
        while (falling - rising > 1)
        {
            int middle = (rising + falling) / 2;
            if (SlopeAt(kinks[middle]) > noise)
                rising = middle;
            else
                falling = middle;
        }

        double slopeBefore = SlopeAt(kinks[rising]);
        double slopeAfter = SlopeAt(kinks[falling]);
        if (slopeAfter >= 0 || slopeBefore <= slopeAfter)
            return kinks[falling];
        double gap = kinks[falling] - kinks[rising];
        return kinks[rising] + (gap * slopeBefore / (slopeBefore - slopeAfter));
    }

    /// <summary>The lengths at which a weight meets a bound, in order.</summary>
    private List<double> Kinks(double[] speeds, double longest)
    {
        List<double> kinks = [0];
        for (int security = 0; security < scales.Length; security++)
        {
            ReadOnlySpan<double> bounds = [problem.Lower[security], Math.Min(problem.Upper[security], BeyondAnyWeight)];
            foreach (double bound in bounds)
            {
                double scaleAtBound = bound / problem.Raw[security];
                double length = (scaleAtBound - scales[security]) / speeds[security];
                if (length > 0 && length < longest)
                    kinks.Add(length);
            }
        }
        if (double.IsFinite(longest))
            kinks.Add(longest);
        kinks.Sort();
        return kinks;
    }

    private double Slope(double firstSlope, double[] speeds, double length)
    {
        double slope = firstSlope;
        for (int security = 0; security < scales.Length; security++)
        {
            double weightNow = Weight(security, scales[security]);
            double weightThen = Weight(security, scales[security] + (length * speeds[security]));
            slope -= speeds[security] * (weightThen - weightNow);
        }
        return slope;
    }
}
