using System.IO.Compression;
using System.Text.RegularExpressions;
using IndexLedger.Engine;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace IndexLedger.Files.Reports;

/// <summary>Writes a report as an Excel workbook: the rows on one sheet, and what they are on another.</summary>
internal sealed partial class XlsxReport(Report report, Spreadsheet workbook)
{
    /// <summary>Excel's limit, less the heading.</summary>
    private const int MostRows = 1_048_575;
    private const int MostCharactersInCell = 32_767;

    /// <summary>Wide enough for an instant, which Excel shows as #### where it does not fit.</summary>
    private const int ColumnWidth = 20;

    /// <summary>Excel takes 1900 for a leap year, and has no earlier dates.</summary>
    private static readonly LocalDate FirstDate = new(1900, 3, 1);
    private static readonly DateTime FirstZipTime = new(1980, 1, 2);

    private readonly StyleId headingStyle = workbook.AddStyle(new Style { Font = { Bold = true } });
    private readonly StyleId dateStyle = workbook.AddStyle(StyleOf("yyyy-mm-dd"));
    private readonly StyleId instantStyle = workbook.AddStyle(StyleOf("yyyy-mm-dd hh:mm:ss"));

    /// <summary>So that text stays text when its cell is edited.</summary>
    private readonly StyleId textStyle = workbook.AddStyle(StyleOf("@"));

    public static async Task WriteAsync(Report report, Stream file)
    {
        if (report.Rows.Count > MostRows)
        {
            throw new RefusalException(
                $"An Excel sheet holds {MostRows:N0} rows, and this answer has {report.Rows.Count:N0}. "
                    + "Ask for fewer, or for parquet or csv."
            );
        }

        var options = new SpreadCheetahOptions
        {
            DocumentProperties = null,
            PreserveStringWhitespace = true,
            WriteCellReferenceAttributes = true,
        };
        await using (var workbook = await Spreadsheet.CreateNewAsync(file, options))
        {
            var writer = new XlsxReport(report, workbook);
            await writer.WriteRowsAsync();
            await writer.WriteAboutAsync();
            await workbook.FinishAsync();
        }
        RemoveTimeOfWriting(file);
    }

    private static Style StyleOf(string format) => new() { Format = NumberFormat.Custom(format) };

    private static void RemoveTimeOfWriting(Stream file)
    {
        using var zip = new ZipArchive(file, ZipArchiveMode.Update, leaveOpen: true);
        foreach (var entry in zip.Entries)
            entry.LastWriteTime = FirstZipTime;
    }

    /// <summary>What XML cannot hold is written as <c>_x0001_</c>, and so is the start of text that looks so.</summary>
    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex NeedsEscape();

    private async Task WriteRowsAsync()
    {
        await workbook.StartWorksheetAsync(
            "Data",
            new WorksheetOptions { FrozenRows = 1, DefaultColumnWidth = ColumnWidth }
        );
        await workbook.AddHeaderRowAsync(report.Columns.Select(column => column.Name).ToArray(), headingStyle);
        var cells = new Cell[report.Columns.Count];
        foreach (var row in report.Rows)
        {
            for (int column = 0; column < cells.Length; column++)
                cells[column] = CellOf(CellTypes.ValueOf(report, row, column), report.Columns[column].Name);
            await workbook.AddRowAsync(cells);
        }
    }

    private async Task WriteAboutAsync()
    {
        await workbook.StartWorksheetAsync("About");
        foreach (var (name, text) in ReportFile.About(report))
        {
            foreach (string line in text.Split('\n'))
            {
                Cell[] row = [new Cell(name, headingStyle), TextCell(line, name)];
                await workbook.AddRowAsync(row);
            }
        }
    }

    private Cell CellOf(object? value, string column) =>
        value switch
        {
            null => default,
            bool flag => new Cell(flag),
            double number when double.IsFinite(number) => new Cell(number),
            decimal or int or long => new Cell(CellTypes.ToDouble(value)),
            LocalDate date when date >= FirstDate => new Cell(date.ToDateTimeUnspecified(), dateStyle),
            Instant instant when instant.InUtc().Date >= FirstDate => new Cell(instant.ToDateTimeUtc(), instantStyle),
            _ => TextCell(ReportWriter.Exact(value), column),
        };

    private Cell TextCell(string text, string column)
    {
        if (text.Length > MostCharactersInCell)
        {
            throw new RefusalException(
                $"An Excel cell holds {MostCharactersInCell:N0} characters, and one under '{column}' has "
                    + $"{text.Length:N0}. Ask for parquet or csv."
            );
        }
        return new Cell(NeedsEscape().Replace(text, found => $"_x{(int)found.Value[0]:X4}_"), textStyle);
    }
}
