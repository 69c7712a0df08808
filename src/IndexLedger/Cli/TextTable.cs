using IndexLedger.Files.Reports;
using Spectre.Console;

namespace IndexLedger.Cli;

/// <summary>Lays a report out as text, with numbers to the right.</summary>
internal sealed class TextTable
{
    private const string Indent = "  ";
    private const string Gap = "   ";
    private const int MaxUnwrappedLength = 16;

    private readonly string[] heads;
    private readonly bool[] isNumber;
    private readonly string[][] rows;

    public TextTable(Report report)
    {
        var shown = report.Columns.Index().Where(column => column.Item.Show != Show.Hidden).ToArray();
        heads = Array.ConvertAll(shown, column => column.Item.Name.Replace('_', ' '));
        isNumber = Array.ConvertAll(shown, column => column.Item.Show != Show.Text);
        rows = [.. report.Rows.Select(row => FormatRow(row, shown))];
    }

    /// <summary>Users' text must not steer the terminal.</summary>
    public static string ToPrintable(string text)
    {
        if (!text.Any(char.IsControl))
            return text;
        return string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));
    }

    public string Render(int maxWidth)
    {
        int[] widths = [.. Enumerable.Range(0, heads.Length).Select(MeasureColumn)];
        // As in the wrapped form, the rule under the heads juts out on both sides.
        int ruleWidth = widths.Sum() + (Gap.Length * widths.Length) + 1;

        // Most tables are one line of ASCII to a cell and fit. Padding those is far quicker than laying them out.
        bool canBePadded = ruleWidth <= maxWidth && IsPlainAscii(heads) && rows.All(IsPlainAscii);
        return canBePadded ? RenderPadded(widths, ruleWidth) : RenderWrapped(maxWidth);
    }

    private static string[] FormatRow(object?[] row, (int Index, Column Item)[] columns) =>
        Array.ConvertAll(columns, column => ToPrintable(ReportWriter.Readable(row[column.Index], column.Item.Show)));

    private static bool IsPlainAscii(string[] cells) =>
        !cells.Any(cell => cell.AsSpan().ContainsAnyExceptInRange(' ', '~'));

    private int MeasureColumn(int column) => rows.Prepend(heads).Max(row => row[column].Length);

    private string RenderPadded(int[] widths, int ruleWidth)
    {
        string rule = new('─', ruleWidth);
        string[] lines = [PadRow(heads, widths), rule, .. rows.Select(row => PadRow(row, widths))];
        return string.Join('\n', lines);
    }

    private string PadRow(string[] cells, int[] widths)
    {
        var padded = new string[cells.Length];
        for (int column = 0; column < cells.Length; column++)
        {
            string cell = cells[column];
            padded[column] = isNumber[column] ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]);
        }

        return (Indent + string.Join(Gap, padded)).TrimEnd();
    }

    private string RenderWrapped(int maxWidth)
    {
        var table = new Table().Border(TableBorder.Simple);
        for (int column = 0; column < heads.Length; column++)
            table.AddColumn(CreateColumn(column));
        foreach (string[] row in rows)
            table.AddRow(row.Select(cell => new Text(cell)));

        using var text = new StringWriter();
        CreatePlainConsole(text, maxWidth).Write(table);
        var lines = text.ToString().Split('\n').Select(line => line.TrimEnd());
        return string.Join('\n', lines.Where(line => line.Length > 0));
    }

    private TableColumn CreateColumn(int column) =>
        new(new Text(heads[column]))
        {
            Alignment = isNumber[column] ? Justify.Right : Justify.Left,
            NoWrap = rows.All(row => row[column].Length <= MaxUnwrappedLength),
        };

    private static IAnsiConsole CreatePlainConsole(TextWriter text, int width)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        };
        var console = AnsiConsole.Create(settings);
        console.Profile.Capabilities.Unicode = true;
        console.Profile.Width = width;
        return console;
    }
}
