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

    public static void Say(string message) => Console.Error.WriteLine(Printable(message));

    public static void Show(Report report, Format format)
    {
        switch (format)
        {
            case Format.Table: ShowTable(report); break;
            case Format.Csv:
                using (var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16)) ReportWriter.WriteCsv(report, output);
                break;
            case Format.Json:
                using (var output = Console.OpenStandardOutput())
                {
                    using (var json = new Utf8JsonWriter(output, new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping })) ReportWriter.WriteJson(report, json);
                    output.Write("\n"u8);
                }
                break;
        }
        foreach (string note in report.Notes) Say(note);
    }

    private static void ShowTable(Report report)
    {
        if (report.Rows.Count == 0)
        {
            Console.WriteLine($"{Printable(report.Title)}: none");
            return;
        }
        var shown = report.Columns.Index().Where(column => column.Item.Show != Files.Reports.Show.Hidden).ToList();
        var table = new Table().Border(TableBorder.Simple).BorderColor(Color.Grey);
        foreach (var (at, column) in shown)
        {
            bool isShort = report.Rows.All(row => row[at] is not string { Length: > 16 });
            table.AddColumn(new TableColumn(new Text(column.Name.Replace('_', ' '), new Style(decoration: Decoration.Bold)))
            {
                Alignment = column.Show == Files.Reports.Show.Text ? Justify.Left : Justify.Right,
                NoWrap = isShort,
            });
        }
        foreach (var row in report.Rows) table.AddRow(shown.Select(column => new Text(Printable(ReportWriter.Readable(row[column.Index], column.Item.Show)))));

        using var text = new StringWriter();
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = Console.IsOutputRedirected || Invocation.Variable("NO_COLOR") is not null ? AnsiSupport.No : AnsiSupport.Detect,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Capabilities.Unicode = true;
        console.Profile.Width = Console.IsOutputRedirected ? UnlimitedWidth : Math.Max(80, Console.WindowWidth);
        console.Write(table);
        var lines = text.ToString().Split('\n').Select(line => line.TrimEnd()).Where(line => line.Any(letter => letter > ' ') && !IsOnlyColour(line));
        Console.Out.Write($"{Printable(report.Title)}\n{string.Join('\n', lines)}\n");
    }

    private static bool IsOnlyColour(string line) => line.Split('\e').All(part => part.AsSpan(part.StartsWith('[') ? part.IndexOf('m') + 1 : 0).IsWhiteSpace());

    /// <summary>Users' text must not steer the terminal.</summary>
    private static string Printable(string text) => text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter)) : text;
}
