using System.Text.Json;
using IndexLedger.Files.Reports;
using Microsoft.AspNetCore.Http.Extensions;

namespace IndexLedger.Api;

/// <summary>Answers with one page of a report, as JSON or a file, and a link to the next.</summary>
internal static class ReportResults
{
    public static IResult Create(HttpContext context, Report report, Paging paging)
    {
        var page = report with { Rows = [.. report.Rows.Skip(paging.Offset).Take(paging.Limit)] };
        int nextOffset = paging.Offset + page.Rows.Count;
        string? nextPage = null;
        if (nextOffset < report.Rows.Count)
        {
            nextPage = LinkToPage(context.Request, nextOffset, report.Position);
            context.Response.Headers.Link = $"<{nextPage}>; rel=\"next\"";
        }

        return paging.Format == Format.Json ? ToJson(page, report.Rows.Count, nextPage) : ToFile(page, paging.Format);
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

    private static IResult ToFile(Report page, Format format)
    {
        string mediaType = format.IsBinary() ? format.MediaType() : $"{format.MediaType()}; charset=utf-8";
        return Results.Bytes(ReportFile.ToBytes(page, format), mediaType, ReportFile.NameOf(page, format));
    }

    private static IResult ToJson(Report page, int totalRows, string? nextPage)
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

        return Results.Bytes(body.ToArray(), "application/json; charset=utf-8");
    }
}
