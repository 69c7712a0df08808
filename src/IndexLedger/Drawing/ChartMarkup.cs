using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc.Rendering;
using static IndexLedger.Drawing.Markup;

namespace IndexLedger.Drawing;

/// <summary>Draws charts as SVG.</summary>
internal static class ChartMarkup
{
    private const int MostColumnLabels = 12;

    // Of the room that a group of columns has.
    private const double FilledShare = 0.7;

    /// <param name="readsOut">Whether the console's script reads out the day under the pointer.</param>
    public static IHtmlContent Of(Chart chart, bool readsOut = true)
    {
        string? shaded = chart.BackTestWidth;
        var markKinds = chart.Marks.DistinctBy(mark => mark.Kind);
        var legend = Tag(
            "figcaption",
            null,
            [
                .. chart.Lines.Select(Key),
                .. markKinds.Select(mark => Text("span", $"key dot {mark.CssClass}", mark.Kind)),
                shaded is null ? null : Text("span", "key shade", "Back-tested"),
                chart.InheritedWidth is null ? null : Text("span", "key shade inherited", "Inherited"),
                Tag("output", null),
            ]
        );

        // The first line is drawn last, on top.
        var lines = Tag("svg", null, chart.Lines.Reverse().Select(line => PathOf(line, chart)))
            .With(("viewBox", "0 0 100 100"), ("preserveAspectRatio", "none"));
        var plot = Plot(
            readsOut ? $"{chart.Title}. The arrow keys read out each day." : chart.Title,
            [
                shaded is null ? null : Tag("rect", "back-test").With(("width", shaded), ("height", "100%")),
                chart.InheritedWidth is { } inherited
                    ? Tag("rect", "inherited").With(("width", inherited), ("height", "100%"))
                    : null,
                .. chart.LevelAxis.ListTicks().SelectMany(LevelTick),
                .. chart.DateAxis.ListTicks().SelectMany(DateTick),
                lines,
                .. chart.Marks.Select(mark => Dot(mark, chart.DateAxis)),
                Tag("line", "cursor").With(("y2", "100%"), ("visibility", "hidden")),
            ]
        );
        return Tag("figure", $"chart {chart.CssClass}", legend, plot.With(("tabindex", readsOut ? "0" : null)))
            .With(("data-chart", readsOut ? chart.ToJson() : null));
    }

    /// <summary>For each label, a column of each series, in per cent.</summary>
    public static IHtmlContent Columns(string title, IReadOnlyList<string> labels, IReadOnlyList<ChartLine> series)
    {
        bool hasNegative = series.Any(line => line.Values.Any(value => value < 0));
        var scale = new AxisScale("%", Bottom: hasNegative ? null : 0);
        var axis = new LevelAxis([.. series, new ChartLine("", "", [0])], gridLines: 4, scale);
        double room = 100.0 / labels.Count;
        double width = room * FilledShare / series.Count;
        int labelEvery = ((labels.Count - 1) * labels[0].Length / (MostColumnLabels * 4)) + 1;

        List<IHtmlContent> parts = [.. axis.ListTicks().SelectMany(LevelTick)];
        foreach (var (group, label) in labels.Index())
        {
            double left = room * (group + ((1 - FilledShare) / 2));
            foreach (var (place, line) in series.Index())
            {
                if (line.Values[group] is not { } value)
                    continue;
                double top = axis.PercentFromTop(Math.Max((double)value, 0));
                double bottom = axis.PercentFromTop(Math.Min((double)value, 0));
                var column = Tag(
                        "rect",
                        $"area {line.CssClass}",
                        Text("title", null, $"{line.Name}, {label}: {value:0.00}%")
                    )
                    .With(("x", Percent(left + (place * width))), ("width", Percent(width)))
                    .With(("y", Percent(top)), ("height", Percent(bottom - top)));
                parts.Add(column);
            }
            if (group % labelEvery == 0)
                parts.Add(DateLabel(new AxisTick(Percent(room * (group + 0.5)), label)));
        }
        return Tag("figure", "chart small", Tag("figcaption", null, series.Select(Key)), Plot(title, parts));
    }

    private static string Percent(double place) => $"{place:0.###}%";

    private static TagBuilder Plot(string label, IEnumerable<IHtmlContent?> parts) =>
        Tag("svg", "plot", parts).With(("role", "img"), ("aria-label", label));

    private static TagBuilder Key(ChartLine line) =>
        Text("span", line.IsArea ? $"key dot {line.CssClass}" : $"key {line.CssClass}", line.Name);

    private static TagBuilder PathOf(ChartLine line, Chart chart) =>
        line.IsArea
            ? Tag("path", $"area {line.CssClass}").With(("d", chart.Fill(line)))
            : Tag("path", $"line {line.CssClass}").With(("d", chart.Draw(line)));

    private static TagBuilder Dot(ChartMark mark, DateAxis axis) =>
        Tag("circle", $"mark {mark.CssClass}").With(("cx", axis.OffsetOf(mark.Date)), ("cy", "100%"), ("r", "4"));

    private static TagBuilder[] LevelTick(AxisTick tick) =>
        [
            Tag("line", "grid").With(("x2", "100%"), ("y1", tick.Offset), ("y2", tick.Offset)),
            Text("text", null, tick.Label).With(("x", "100%"), ("y", tick.Offset), ("dx", "8"), ("dy", "4")),
        ];

    private static TagBuilder[] DateTick(AxisTick tick) =>
        [Tag("line", "grid faint").With(("x1", tick.Offset), ("x2", tick.Offset), ("y2", "100%")), DateLabel(tick)];

    private static TagBuilder DateLabel(AxisTick tick) =>
        Text("text", null, tick.Label).With(("x", tick.Offset), ("y", "100%"), ("dy", "22"), ("text-anchor", "middle"));
}
