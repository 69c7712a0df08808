using IndexLedger.Files.Reports;
using IndexLedger.Http;

namespace IndexLedger.Api;

/// <summary>Which rows of a report a request asks for, and in which format.</summary>
internal readonly record struct Paging(int Offset, int Limit, Format Format)
{
    public const int MaxRows = 10_000;

    public static Paging Parse(HttpRequest request)
    {
        var format = FormatOf(request);
        int offset = RequestValues.ParseCount(request.Query["offset"]) ?? 0;
        // Whoever opens a file sees no link to a next page.
        int usualLimit = format.IsBinary() ? int.MaxValue : MaxRows;
        int limit = RequestValues.ParseCount(request.Query["limit"], MaxRows) ?? usualLimit;
        return new Paging(offset, Limit: Math.Max(1, limit), format);
    }

    private static Format FormatOf(HttpRequest request) =>
        RequestValues.ParseChoice<Format>(request.Query["format"]) switch
        {
            null => ReportFile.Formats.FirstOrDefault(format => request.Accepts(format.MediaType()), Format.Json),
            Format.Table => throw new UsageException("format is json, csv, parquet or xlsx."),
            { } format => format,
        };
}
