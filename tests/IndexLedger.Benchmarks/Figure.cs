using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Benchmarks;

/// <summary>A number of seconds or of bytes, shown in a unit that suits it.</summary>
internal readonly record struct Figure(double Value, bool IsBytes = false)
{
    public static Figure Median(IEnumerable<Figure> figures) => new(figures.Select(figure => figure.Value).Median());

    public static async Task<Figure> TimeAsync(Func<Task> work)
    {
        long start = Stopwatch.GetTimestamp();
        await work();
        return new(Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>The medians of two jobs that take turns, so that a change in the machine's load falls on both.</summary>
    public static async Task<(Figure First, Figure Second)> CompareAsync(
        int rounds,
        Func<int, Task<Figure>> first,
        Func<int, Task<Figure>> second
    )
    {
        List<(Figure First, Figure Second)> all = [];
        for (int round = 0; round < rounds; round++)
            all.Add((await first(round), await second(round)));
        return (Median(all.Select(round => round.First)), Median(all.Select(round => round.Second)));
    }

    public override string ToString() =>
        IsBytes ? $"{Value / 1e6:N0} MB"
        : Value >= 0.1 ? $"{Value:0.00} s"
        : Value >= 1e-4 ? $"{Value * 1e3:0.00} ms"
        : $"{Value * 1e6:0.00} µs";
}
