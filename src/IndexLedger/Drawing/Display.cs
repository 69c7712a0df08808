using IndexLedger.Files.Reports;

namespace IndexLedger.Drawing;

/// <summary>How names and values read on a page.</summary>
internal static class Display
{
    /// <summary>A name in snake case, such as a column's, as words.</summary>
    public static string Label(string name)
    {
        if (name == "id")
            return "Security";
        if (name == "fx")
            return "FX";

        // The columns of a proposal's simulation.
        if (name.Split('_', count: 2) is [("with" or "without") and var side, var levels])
            name = $"{(side == "with" ? "proposed" : "current")}_{levels}";

        return Capitalise(name)
            .Replace("_bp", ", bp")
            // With a capital or without.
            .Replace("ack_test", "ack-test")
            .Replace("Ex_date", "Ex-date")
            .Replace('_', ' ');
    }

    /// <summary>A report's title without the index that it starts with.</summary>
    public static string Heading(Report report) => Capitalise(report.Title.Split(": ", count: 2)[^1]);

    public static string Sentence(string text) => $"{Capitalise(text).TrimEnd('.')}.";

    public static string LongDate(LocalDate date) => date.ToString("dddd d MMMM uuuu", formatProvider: null);

    public static string Time(Instant time) => ReportWriter.Readable(time, Show.Text);

    public static string Level(decimal level) => ReportWriter.Readable(level, Show.Level);

    public static string Change(decimal? change) => ReportWriter.Readable(change, Show.Change);

    /// <summary>The class of the style sheet that colours a rise or a fall.</summary>
    public static string DirectionClass(object? change)
    {
        if (change is not (decimal or double))
            return "";

        return Convert.ToDouble(change) switch
        {
            0 => "",
            > 0 => "up",
            _ => "down",
        };
    }

    private static string Capitalise(string text) =>
        text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];
}
