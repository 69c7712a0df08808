using System.Text;
using System.Text.Json;
using IndexLedger.Files.Reports;
using Microsoft.AspNetCore.Http.Extensions;

namespace IndexLedger.Api;

/// <summary>Answers with one page of a report, as JSON or CSV, and a link to the next.</summary>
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

        return paging.AsCsv ? ToCsv(page) : ToJson(page, report.Rows.Count, nextPage);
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

    private static IResult ToCsv(Report page)
    {
        using var body = new MemoryStream();
        using (var text = new StreamWriter(body, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)))
            ReportWriter.WriteCsv(page, text);
        return Results.Bytes(body.ToArray(), "text/csv; charset=utf-8", page.FileName);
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
