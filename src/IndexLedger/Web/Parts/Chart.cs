using System.Text.Json;
using IndexLedger.Engine;

namespace IndexLedger.Web.Parts;

/// <param name="Look">A class of the style sheet.</param>
/// <param name="Values">One for each of the chart's dates; null where it has none.</param>
internal sealed record Series(string Name, string Look, IReadOnlyList<decimal?> Values);

/// <summary>A day that is marked on the time axis.</summary>
/// <param name="Kind">Its name in the legend.</param>
internal sealed record Mark(LocalDate Date, string Kind, string Look);

/// <summary>Lines over trading days. Places are percentages, so the drawing fits any width and its text keeps its size.</summary>
internal sealed class Chart
{
    private const int MostDateTicks = 7;

    private readonly double low;
    private readonly double high;
    private readonly double step;

    /// <param name="gridLines">About how many.</param>
    public Chart(string title, IReadOnlyList<LocalDate> dates, IReadOnlyList<Series> series, double gridLines = 5)
    {
        (Title, Dates, Series) = (title, dates, series);
        double[] all =
        [
            .. series.SelectMany(line => line.Values).OfType<decimal>().Select(value => (double)value).DefaultIfEmpty(),
        ];
        double spread = Math.Max(all.Max() - all.Min(), Math.Max(all.Max() * 1e-4, 0.04)),
            unit = Math.Pow(10, Math.Floor(Math.Log10(spread / gridLines)));
        step =
            unit
            * (spread / gridLines / unit) switch
            {
                <= 1.4 => 1,
                <= 3 => 2,
                <= 7 => 5,
                _ => 10,
            };
        (low, high) = (Math.Floor((all.Min() / step) - 0.05) * step, Math.Ceiling((all.Max() / step) + 0.05) * step);
    }

    public string Title { get; }

    public IReadOnlyList<LocalDate> Dates { get; }

    public IReadOnlyList<Series> Series { get; }

    public IReadOnlyList<Mark> Marks { get; init; } = [];

    /// <summary>Days before this are shaded as back-tested.</summary>
    public LocalDate? Launch { get; init; }

    /// <summary>Where a click on a day leads, with DATE in place of the day.</summary>
    public string? DayLink { get; init; }

    /// <summary>A class of the style sheet.</summary>
    public string? Size { get; init; }

    public string? BackTestWidth =>
        Dates is [var first, ..] && Launch is { } launch && first < launch ? X(launch) : null;

    public IEnumerable<(string Y, string Label)> LevelTicks =>
        Enumerable
            .Range(0, (int)Math.Round((high - low) / step) + 1)
            .Select(at => low + (at * step))
            .Select(level =>
                ($"{Y(level):0.##}%", level.ToString($"N{Math.Max(0, -(int)Math.Floor(Math.Log10(step) + 1e-9))}"))
            );

    /// <summary>At the starts of the shortest period of which few enough fit.</summary>
    public IEnumerable<(string X, string Label)> DateTicks =>
        Periods()
            .Select(period =>
                Dates
                    .Where(
                        (date, at) =>
                            at == 0 ? Dates.Count <= MostDateTicks : period.Number(date) != period.Number(Dates[at - 1])
                    )
                    .Select(date => (X(date), date.ToString(period.Form, null)))
                    .ToList()
            )
            .FirstOrDefault(ticks => ticks.Count <= MostDateTicks)
        ?? [];

    /// <summary>What the script needs to read out a day.</summary>
    public string Data =>
        JsonSerializer.Serialize(
            new
            {
                dates = Dates.Select(date => date.Iso()),
                series = Series.Select(line => new
                {
                    name = line.Name,
                    values = line.Values.Select(value =>
                        value is { } level ? Precision.Official(level) : (decimal?)null
                    ),
                }),
                marks = Marks
                    .GroupBy(mark => Dates.LastOrDefault(date => date <= mark.Date).Iso())
                    .ToDictionary(day => day.Key, day => string.Join(", ", day.Select(mark => mark.Kind).Distinct())),
                link = DayLink,
            }
        );

    public string X(LocalDate date) => $"{X(Math.Max(0, Dates.Count(other => other <= date) - 1)):0.##}%";

    /// <summary>In a box of 100 by 100. Each stretch starts with a line of no length, so that a lone day shows as a dot.</summary>
    public string Path(Series line) =>
        string.Concat(
            line.Values.Select(
                (value, at) =>
                    value is not { } level ? ""
                    : at == 0 || line.Values[at - 1] is null ? $"M{X(at):0.###} {Y((double)level):0.##}h0"
                    : $"L{X(at):0.###} {Y((double)level):0.##}"
            )
        );

    /// <summary>A line with no axes that fills a box of 100 by 100.</summary>
    public static string Spark(IReadOnlyList<decimal> values)
    {
        if (values.Count < 2)
            return "";
        var (least, most) = (values.Min(), values.Max());
        return "M"
            + string.Join(
                'L',
                values.Select(
                    (value, at) =>
                        $"{100.0 * at / (values.Count - 1):0.#} {(most == least ? 50 : 100 * (most - value) / (most - least)):0}"
                )
            );
    }

    private static IEnumerable<(Func<LocalDate, int> Number, string Form)> Periods()
    {
        foreach (int days in (int[])[1, 2, 7, 14])
            yield return (date => (date.DayNumber() + 3) / days, "d MMM");
        foreach (int months in (int[])[1, 2, 3, 6, 12, 24, 60, 120, 600])
            yield return (date => ((date.Year * 12) + date.Month - 1) / months, months < 12 ? "MMM uuuu" : "uuuu");
    }

    private double X(int at) => Dates.Count > 1 ? 100.0 * at / (Dates.Count - 1) : 50;

    private double Y(double level) => 100 * (high - level) / (high - low);
}
