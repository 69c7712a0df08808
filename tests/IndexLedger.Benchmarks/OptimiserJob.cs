using System.Diagnostics;
using IndexLedger.Engine.Tests.Weighting;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Benchmarks;

internal static class OptimiserJob
{
    private const int Securities = 2000;
    private const int Seeds = 200;

    private static readonly Figure Limit = Figure.Seconds(0.05);

    public static Task RunAsync(Bench _)
    {
        var problems = Enumerable
            .Range(0, Seeds)
            .Select(seed => RandomWeightProblems.Make(seed, Securities))
            .Where(problem => problem.IsFeasible())
            .ToList();

        // The first pass lets the runtime compile it.
        foreach (var problem in problems)
            Optimiser.Solve(problem);
        var slowest = Figure.Seconds(problems.Max(SecondsToSolve));

        ResultTable.PrintRow(
            $"Optimiser: the slowest of {problems.Count} random problems, against the limit",
            $"{Securities:N0}",
            new Comparison(slowest, Limit),
            maxRatio: 1
        );
        return Task.CompletedTask;
    }

    private static double SecondsToSolve(WeightProblem problem)
    {
        long start = Stopwatch.GetTimestamp();
        Optimiser.Solve(problem);
        return Figure.Since(start).Value;
    }
}
