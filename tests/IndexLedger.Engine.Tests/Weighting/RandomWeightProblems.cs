using IndexLedger.Engine.Weighting;
using MathNet.Numerics.Distributions;

namespace IndexLedger.Engine.Tests.Weighting;

internal static class RandomWeightProblems
{
    /// <summary>Skewed raw weights under security caps, a floor, and sector and country caps that cross.</summary>
    public static WeightProblem Make(int seed, int count)
    {
        var random = new Random(seed);
        double skew = Uniform(random, from: 0.5, width: 2.5);
        double floor = random.Next(2) * 0.3 / count;
        double typicalCap = Uniform(random, from: 1.05, width: 12) / count;

        double[] sizes = Draw(count, () => LogNormal.Sample(random, mu: 0, sigma: skew));
        double total = sizes.Sum();
        double[] rawWeights = [.. sizes.Select(size => size / total)];
        double[] floors = [.. Enumerable.Repeat(floor, count)];
        double[] caps = Draw(count, () => Math.Max(floor, typicalCap * Uniform(random, from: 0.3, width: 1.7)));
        var sectors = MakeGroups(random, count, groupCount: random.Next(3, 12));
        var countries = MakeGroups(random, count, groupCount: random.Next(2, 25));
        return new WeightProblem(rawWeights, floors, caps, sectors, countries);
    }

    /// <summary>The first groups are the largest.</summary>
    private static Partition MakeGroups(Random random, int count, int groupCount)
    {
        int[] groupOfEach = Draw(count, () => (int)(groupCount * Math.Pow(random.NextDouble(), 1.5)));
        double groupCap = Uniform(random, from: 1.02, width: 1.2) / groupCount;
        return new Partition(groupOfEach, groupCap);
    }

    private static double Uniform(Random random, double from, double width) => from + (width * random.NextDouble());

    private static T[] Draw<T>(int count, Func<T> drawOne)
    {
        var values = new T[count];
        for (int at = 0; at < count; at++)
            values[at] = drawOne();
        return values;
    }
}
