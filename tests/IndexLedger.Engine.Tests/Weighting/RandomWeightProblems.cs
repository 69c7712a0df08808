using IndexLedger.Engine.Weighting;
using MathNet.Numerics.Distributions;

namespace IndexLedger.Engine.Tests.Weighting;

internal static class RandomWeightProblems
{
    /// <summary>Skewed raw weights under security caps, a floor, and sector and country caps that cross.</summary>
    public static WeightProblem Make(int seed, int count)
    {
        var random = new Random(seed);
        double skew = 0.5 + (2.5 * random.NextDouble()),
            floor = random.Next(2) * 0.3 / count,
            cap = (1.05 + (12 * random.NextDouble())) / count;
        double[] raw = [.. Enumerable.Range(0, count).Select(_ => LogNormal.Sample(random, 0, skew))];
        double total = raw.Sum();
        return new(
            [.. raw.Select(weight => weight / total)],
            [.. raw.Select(_ => floor)],
            [.. raw.Select(_ => Math.Max(floor, cap * (0.3 + (1.7 * random.NextDouble()))))],
            Groups(random.Next(3, 12)),
            Groups(random.Next(2, 25))
        );

        Partition Groups(int groups) =>
            new(
                [.. raw.Select(_ => (int)(groups * Math.Pow(random.NextDouble(), 1.5)))],
                (1.02 + (1.2 * random.NextDouble())) / groups
            );
    }
}
