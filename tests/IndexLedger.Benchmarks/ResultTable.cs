namespace IndexLedger.Benchmarks;

/// <summary>Prints the results as they come, as the Markdown table of the performance page.</summary>
internal static class ResultTable
{
    public static void PrintHeader(string machine)
    {
        Console.WriteLine($"{machine}\n");
        Console.WriteLine("| Job | Size | Measured | Baseline | Ratio | Target | Met |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|---|");
    }

    /// <param name="maxRatio">The highest ratio that meets the target; null where this size has none.</param>
    public static void PrintRow(string job, object size, Comparison result, double? maxRatio)
    {
        double ratio = result.Measured.Value / result.Baseline.Value;
        string figures = $"{result.Measured} | {result.Baseline} | {ratio:0.00}";
        Console.WriteLine($"| {job} | {size} | {figures} | {maxRatio:≤ 0.##} | {Verdict(ratio, maxRatio)} |");
    }

    private static string Verdict(double ratio, double? maxRatio)
    {
        if (maxRatio is null)
            return "";
        return ratio <= maxRatio ? "yes" : "**no**";
    }
}
