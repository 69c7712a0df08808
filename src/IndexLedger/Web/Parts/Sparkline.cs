namespace IndexLedger.Web.Parts;

/// <summary>A small line with no axes.</summary>
internal static class Sparkline
{
    private const decimal Middle = 50;

    /// <summary>An SVG path that fills a box of 100 by 100.</summary>
    public static string Draw(IReadOnlyList<decimal> values)
    {
        if (values.Count < 2)
            return "";

        decimal lowest = values.Min();
        decimal highest = values.Max();
        List<string> points = [];
        for (int day = 0; day < values.Count; day++)
        {
            double x = 100.0 * day / (values.Count - 1);
            decimal y = highest == lowest ? Middle : 100 * (highest - values[day]) / (highest - lowest);
            points.Add($"{x:0.#} {y:0}");
        }

        return "M" + string.Join('L', points);
    }
}
