using IndexLedger.Files.Reports;
using IndexLedger.Http;

namespace IndexLedger.Api;

/// <summary>Which rows of a report a request asks for, and in which format.</summary>
internal readonly record struct Paging(int Offset, int Limit, bool AsCsv)
{
    public const int MaxRows = 10_000;

    public static Paging Parse(HttpRequest request)
    {
        bool asCsv = WantsCsv(request);
        int offset = RequestValues.ParseCount(request.Query["offset"]) ?? 0;
        int limit = RequestValues.ParseCount(request.Query["limit"], MaxRows) ?? MaxRows;
        return new Paging(offset, Limit: Math.Max(1, limit), asCsv);
    }

    private static bool WantsCsv(HttpRequest request) =>
        RequestValues.ParseChoice<Format>(request.Query["format"]) switch
        {
            null => request.Accepts("text/csv"),
            Format.Csv => true,
            Format.Json => false,
            _ => throw new UsageException("format is json or csv."),
        };
}
