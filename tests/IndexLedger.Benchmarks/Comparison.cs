namespace IndexLedger.Benchmarks;

/// <summary>A job's figure, and the figure that it is held against.</summary>
internal sealed record Comparison(Figure Measured, Figure Baseline)
{
    /// <summary>
    /// The medians of two jobs that take turns, so that a change in the machine's load falls on both. Each is given
    /// the number of its round.
    /// </summary>
    public static async Task<Comparison> RunAsync(
        int rounds,
        Func<int, Task<Figure>> measured,
        Func<int, Task<Figure>> baseline
    )
    {
        List<Figure> measuredTimes = [];
        List<Figure> baselineTimes = [];
        for (int round = 0; round < rounds; round++)
        {
            measuredTimes.Add(await measured(round));
            baselineTimes.Add(await baseline(round));
        }

        return new Comparison(Figure.Median(measuredTimes), Figure.Median(baselineTimes));
    }
}
