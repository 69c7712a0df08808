using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using IndexLedger.Files.Reports;
using Spectre.Console;

namespace IndexLedger.Cli;

/// <summary>Results go to standard output, and everything else to standard error.</summary>
internal static class Terminal
{
    private const int UnlimitedWidth = 4000;

    /// <summary>
    /// Stands in for the bytes of standard output, which <see cref="Console.SetOut"/> does not redirect. Only the tests
    /// set it, to run commands in their own process.
    /// </summary>
    public static Func<Stream>? OpenCapturedOutput { get; set; }

    private static bool IsRedirected => OpenCapturedOutput is not null || Console.IsOutputRedirected;

    public static void Say(string message) => Console.Error.WriteLine(Printable(message));

    public static void Show(Report report, Format format)
    {
        switch (format)
        {
            case Format.Table:
                ShowTable(report);
                break;
            case Format.Csv:
                using (var output = new StreamWriter(OpenOutput(), new UTF8Encoding(false), 1 << 16))
                    ReportWriter.WriteCsv(report, output);
                break;
            case Format.Json:
                using (var output = OpenOutput())
                {
                    using (
                        var json = new Utf8JsonWriter(
                            output,
                            new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
                        )
                    )
                    {
                        ReportWriter.WriteJson(report, json);
                    }

                    output.Write("\n"u8);
                }
                break;
        }
        foreach (string note in report.Notes)
            Say(note);
    }

    private static Stream OpenOutput() => OpenCapturedOutput?.Invoke() ?? Console.OpenStandardOutput();

    private static void ShowTable(Report report)
    {
        if (report.Rows.Count == 0)
        {
            Console.WriteLine($"{Printable(report.Title)} (no rows)");
            return;
        }
        var shown = report.Columns.Index().Where(column => column.Item.Show != Files.Reports.Show.Hidden).ToList();
        bool[] isNumber = [.. shown.Select(column => column.Item.Show != Files.Reports.Show.Text)];
        string[][] cells =
        [
            [.. shown.Select(column => column.Item.Name.Replace('_', ' '))],
            .. report.Rows.Select(row =>
                shown.Select(column => Printable(ReportWriter.Readable(row[column.Index], column.Item.Show))).ToArray()
            ),
        ];
        int width = IsRedirected ? UnlimitedWidth : Math.Max(80, Console.WindowWidth);
        Console.Out.Write(
            $"{Printable(report.Title)}\n{Aligned(cells, isNumber, width) ?? Wrapped(cells, isNumber, width)}\n"
        );
    }

    /// <summary>
    /// Null unless every cell is one line of ASCII and the rows fit. That is most tables, and far quicker than laying
    /// them out.
    /// </summary>
    private static string? Aligned(string[][] cells, bool[] isNumber, int width)
    {
        int[] widths = [.. isNumber.Select((_, at) => cells.Max(row => row[at].Length))];
        int total = widths.Sum() + (3 * widths.Length) + 1;
        if (total > width || cells.Any(row => row.Any(cell => cell.AsSpan().ContainsAnyExceptInRange(' ', '~'))))
            return null;
        var lines = cells
            .Select(row =>
                $"  {string.Join("   ", row.Select((cell, at) => isNumber[at] ? cell.PadLeft(widths[at]) : cell.PadRight(widths[at])))}".TrimEnd()
            )
            .ToList();
        lines.Insert(1, new('─', total));
        return string.Join('\n', lines);
    }

    private static string Wrapped(string[][] cells, bool[] isNumber, int width)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var (at, name) in cells[0].Index())
        {
            table.AddColumn(
                new TableColumn(new Text(name))
                {
                    Alignment = isNumber[at] ? Justify.Right : Justify.Left,
                    NoWrap = cells.Skip(1).All(row => row[at].Length <= 16),
                }
            );
        }

        foreach (string[] row in cells.Skip(1))
            table.AddRow(row.Select(cell => new Text(cell)));

        using var text = new StringWriter();
        var console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(text),
                Ansi = AnsiSupport.No,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        (console.Profile.Capabilities.Unicode, console.Profile.Width) = (true, width);
        console.Write(table);
        return string.Join(
            '\n',
            text.ToString().Split('\n').Select(line => line.TrimEnd()).Where(line => line.Length > 0)
        );
    }

    /// <summary>Users' text must not steer the terminal.</summary>
    private static string Printable(string text) =>
        text.Any(char.IsControl)
            ? string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter))
            : text;
}
