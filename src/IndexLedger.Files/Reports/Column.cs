namespace IndexLedger.Files.Reports;

public sealed record Column(string Name, Show Show = Show.Text);

/// <summary>How a column reads to a person. CSV and JSON always give full precision.</summary>
public enum Show
{
    Text,
    Level,
    Price,
    Points,
    Weight,
    Percent,
    Change,
    Number,
    Whole,
    Hidden,
}
