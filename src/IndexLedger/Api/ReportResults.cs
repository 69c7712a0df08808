using System.Security.Cryptography;
using System.Text.Json;
using IndexLedger.Files.Reports;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.Net.Http.Headers;

namespace IndexLedger.Api;

/// <summary>Answers with one page of a report, as JSON or a file, and a link to the next.</summary>
internal static class ReportResults
{
    private const int TagBytes = 16;

    public static IResult Create(HttpContext context, Report report, Paging paging)
    {
        var page = report with { Rows = [.. report.Rows.Skip(paging.Offset).Take(paging.Limit)] };
        int nextOffset = paging.Offset + page.Rows.Count;
        if (page.Rows.Count < report.Rows.Count)
            page = page.WithNameMarked($"rows-{paging.Offset + 1}-to-{nextOffset}");
        string? nextPage = null;
        if (nextOffset < report.Rows.Count)
        {
            nextPage = LinkToPage(context.Request, nextOffset, report.Position);
            context.Response.Headers.Link = $"<{nextPage}>; rel=\"next\"";
        }

        return paging.Format == Format.Json
            ? Tagged(context, ToJson(page, report.Rows.Count, nextPage), "application/json; charset=utf-8")
            : ToFile(context, page, paging.Format);
    }

    /// <summary>
    /// With an ETag, and a 304 for a caller who has it. The tag is of the bytes and not of the position, since a
    /// reader's answer at a position changes as an embargo lifts or a licence ends.
    /// </summary>
    public static IResult Tagged(HttpContext context, byte[] body, string mediaType, string? fileName = null)
    {
        if (!HttpMethods.IsGet(context.Request.Method))
            return Results.Bytes(body, mediaType, fileName);

        context.Response.Headers.CacheControl = "private, no-cache";
        context.Response.Headers.Vary = "Accept, Authorization, Cookie";
        string hash = Convert.ToHexStringLower(SHA256.HashData(body).AsSpan(0, TagBytes));
        return Results.Bytes(body, mediaType, fileName, entityTag: new EntityTagHeaderValue($"\"{hash}\""));
    }

    /// <summary>The link names the position, so pages never shift under a reader.</summary>
    private static string LinkToPage(HttpRequest request, int offset, long? position)
    {
        var kept = request.Query.Where(parameter =>
            !parameter.Key.Equals("offset", StringComparison.OrdinalIgnoreCase)
            && !parameter.Key.Equals("knownAt", StringComparison.OrdinalIgnoreCase)
        );
        var query = new QueryBuilder(kept) { { "offset", $"{offset}" }, { "knownAt", $"{position}" } };
        return request.Path + query.ToQueryString();
    }

    private static IResult ToFile(HttpContext context, Report page, Format format)
    {
        string mediaType = format.IsBinary() ? format.MediaType() : $"{format.MediaType()}; charset=utf-8";
        return Tagged(context, ReportFile.ToBytes(page, format), mediaType, ReportFile.NameOf(page, format));
    }

    private static byte[] ToJson(Report page, int totalRows, string? nextPage)
    {
        using var body = new MemoryStream();
        using (var json = new Utf8JsonWriter(body))
        {
            json.WriteStartObject();
            json.WriteString("title", page.Title);
            if (page.Position is { } position)
                json.WriteNumber("position", position);
            json.WriteNumber("total", totalRows);
            json.WriteString("next", nextPage);
            json.WritePropertyName("notes");
            JsonSerializer.Serialize(json, page.Notes);
            json.WritePropertyName("items");
            ReportWriter.WriteJson(page, json);
            json.WriteEndObject();
        }

        return body.ToArray();
    }
}
