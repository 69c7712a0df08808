using System.Text;
using IndexLedger.Engine;

namespace IndexLedger.Files.Reports;

/// <summary>A report as a file: CSV, Parquet or xlsx. The same report always gives the same bytes.</summary>
internal static class ReportFile
{
    public static IReadOnlyList<Format> Formats => [Format.Csv, Format.Xlsx, Format.Parquet];

    public static bool IsBinary(this Format format) => format is Format.Parquet or Format.Xlsx;

    public static string MediaType(this Format format) =>
        format switch
        {
            Format.Csv => "text/csv",
            Format.Parquet => "application/vnd.apache.parquet",
            Format.Xlsx => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            _ => throw NoFile(format),
        };

    /// <summary>Null for a report that is not one of the subscribers' files.</summary>
    public static string? NameOf(Report report, Format format) =>
        Path.ChangeExtension(report.FileName, Words.Name(format));

    /// <summary>For a file that has other contents than its plain name stands for.</summary>
    public static Report WithNameMarked(this Report report, string mark) =>
        report.FileName is { } name
            ? report with
            {
                FileName = $"{Path.ChangeExtension(name, null)}-{mark}{Path.GetExtension(name)}",
            }
            : report;

    /// <remarks>Each library is named only in its writer, and so is loaded only when its format is asked for.</remarks>
    public static byte[] ToBytes(Report report, Format format)
    {
        using var file = new MemoryStream();
        var writing = format switch
        {
            Format.Csv => WriteCsvAsync(report, file),
            Format.Parquet => ParquetReport.WriteAsync(report, file),
            Format.Xlsx => XlsxReport.WriteAsync(report, file),
            _ => throw NoFile(format),
        };
        // The libraries have only asynchronous methods, which never wait on memory.
        writing.GetAwaiter().GetResult();
        return file.ToArray();
    }

    /// <summary>What Parquet and xlsx keep beside the rows.</summary>
    public static IEnumerable<(string Name, string Text)> About(Report report)
    {
        yield return ("title", report.Title);
        if (report.Position is { } position)
            yield return ("position", $"{position}");
        if (report.Notes.Count > 0)
            yield return ("notes", string.Join('\n', report.Notes));
    }

    private static async Task WriteCsvAsync(Report report, Stream file)
    {
        await using var text = new StreamWriter(file, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false));
        ReportWriter.WriteCsv(report, text);
    }

    private static ArgumentOutOfRangeException NoFile(Format format) =>
        new(nameof(format), format, "This format is not a file's.");
}
