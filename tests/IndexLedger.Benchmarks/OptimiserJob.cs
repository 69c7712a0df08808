using System.Diagnostics;
using IndexLedger.Engine.Tests.Weighting;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Benchmarks;

internal static class OptimiserJob
{
    private const int Securities = 2000;

    public static Task RunAsync(Bench _)
    {
        var problems = Enumerable
            .Range(0, 200)
            .Select(seed => RandomWeightProblems.Make(seed, Securities))
            .Where(problem => problem.IsFeasible())
            .ToList();
        // The first pass lets the runtime compile it.
        problems.ForEach(problem => Time(problem));
        Bench.Report(
            $"Optimiser: the slowest of {problems.Count} random problems, against the limit",
            $"{Securities:N0}",
            new(problems.Max(Time)),
            new(0.05),
            1
        );
        return Task.CompletedTask;
    }

    private static double Time(WeightProblem problem)
    {
        long start = Stopwatch.GetTimestamp();
        Optimiser.Solve(problem);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
