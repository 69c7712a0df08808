using System.Text;
using System.Text.Json;
using IndexLedger.Engine;

namespace IndexLedger.Drawing;

/// <summary>
/// Lines over trading days. Places are percentages, so the drawing fits any width and its text keeps its size.
/// </summary>
/// <param name="gridLines">About how many.</param>
internal sealed class Chart(
    string title,
    IReadOnlyList<LocalDate> dates,
    IReadOnlyList<ChartLine> lines,
    double gridLines = 5,
    AxisScale? scale = null
)
{
    /// <summary>Stands in <see cref="DayLink"/> for the day, which the script fills in.</summary>
    public const string DayPlaceholder = "DATE";

    public string Title => title;

    public IReadOnlyList<ChartLine> Lines { get; } = lines;

    public DateAxis DateAxis { get; } = new(dates);

    public LevelAxis LevelAxis { get; } = new(lines, gridLines, scale);

    public IReadOnlyList<ChartMark> Marks { get; init; } = [];

    /// <summary>Days before this are shaded as back-tested.</summary>
    public LocalDate? Launch { get; init; }

    /// <summary>Days before this are shaded as inherited, and not as back-tested.</summary>
    public LocalDate? TakenOver { get; init; }

    /// <summary>Null where no day is inherited.</summary>
    public string? InheritedWidth =>
        Dates.Count > 0 && TakenOver is { } date && Dates[0] < date ? DateAxis.OffsetOf(date) : null;

    /// <summary>Whether a click near a mark leads to that mark's day.</summary>
    public bool SnapsToMarks { get; init; }

    /// <summary>Where a click on a day leads.</summary>
    public string? DayLink { get; init; }

    /// <summary>Sets the height.</summary>
    public string? CssClass { get; init; }

    /// <summary>Null where no day is back-tested.</summary>
    public string? BackTestWidth
    {
        get
        {
            if (
                Launch is not { } launch
                || Dates.Count == 0
                || launch <= LocalDate.Max(Dates[0], TakenOver ?? Dates[0])
            )
            {
                return null;
            }
            return DateAxis.OffsetOf(launch);
        }
    }

    private IReadOnlyList<LocalDate> Dates { get; } = dates;

    /// <summary>An SVG path in a box of 100 by 100.</summary>
    public string Draw(ChartLine line)
    {
        var path = new StringBuilder();
        for (int day = 0; day < line.Values.Count; day++)
        {
            if (line.Values[day] is not { } level)
                continue;

            double x = DateAxis.PercentFromLeft(day);
            double y = LevelAxis.PercentFromTop((double)level);
            string point = $"{x:0.###} {y:0.##}";

            // Each stretch starts with a line of no length, so that a lone day shows as a dot.
            bool startsStretch = day == 0 || line.Values[day - 1] is null;
            path.Append(startsStretch ? $"M{point}h0" : $"L{point}");
        }

        return path.ToString();
    }

    /// <summary>The path of <see cref="Draw"/>, closed along the level 0.</summary>
    public string Fill(ChartLine line)
    {
        double zero = LevelAxis.PercentFromTop(0);
        return $"{Draw(line)}V{zero:0.##}H0z";
    }

    /// <summary>What the script needs to read out a day.</summary>
    public string ToJson()
    {
        var data = new
        {
            dates = Dates.Select(date => date.Iso()),
            series = Lines.Select(line => new { name = line.Name, values = line.Values.Select(RoundAsPublished) }),
            marks = DescribeMarksByDay(),
            link = DayLink,
            snaps = SnapsToMarks,
        };
        return JsonSerializer.Serialize(data);
    }

    private Dictionary<string, string> DescribeMarksByDay()
    {
        var kindsByDay = Marks.GroupBy(mark => Dates.LastOrDefault(date => date <= mark.Date), mark => mark.Kind);
        return kindsByDay.ToDictionary(kinds => kinds.Key.Iso(), kinds => string.Join(", ", kinds.Distinct()));
    }

    private static decimal? RoundAsPublished(decimal? level) => level is null ? null : Precision.Official(level.Value);
}
