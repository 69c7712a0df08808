using System.Globalization;
using System.Text;
using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Files.Input;
using IndexLedger.Files.Reports;
using IndexLedger.Hosting;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Microsoft.AspNetCore.Http.Extensions;
using Wolverine;

namespace IndexLedger.Api;

/// <summary>One request to the API: its caller, its position, and the paging and format of its answer.</summary>
public sealed class ApiCall(IHttpContextAccessor requests, LedgerStore ledger, ServiceOptions options)
{
    public const string PositionHeader = "IndexLedger-Position";

    /// <summary>What every query takes beside its own parameters.</summary>
    internal static readonly string[] CommonParameters = ["knownAt", "format", "offset", "limit"];

    private readonly HttpContext context = requests.HttpContext
        ?? throw new InvalidOperationException("There is no request.");

    internal HttpContext Context => context;
    internal ServiceOptions Options => options;

    internal Actor Actor =>
        (context.User.FindActor() ?? throw new ForbiddenException("Nobody is signed in.")) with
        {
            Request = context.Features.Get<RequestId>(),
        };

    /// <summary>A value that is there and cannot be read is a bad request, never a default.</summary>
    internal static T? Parse<T>(string? text, Func<string, T> parse)
    {
        try
        {
            return string.IsNullOrEmpty(text) ? default : parse(text);
        }
        catch (RefusalException error)
        {
            throw new UsageException(error.Message);
        }
    }

    internal static LocalDate? Date(string? text) => Parse<LocalDate?>(text, given => Dates.Parse(given));

    internal static LocalDate? Date(DateOnly? date) => Date(date?.ToString("O"));

    internal static bool Flag(string? text) =>
        Parse(text, given =>
            bool.TryParse(given, out bool flag)
                ? flag
                : throw new RefusalException($"'{given}' is neither true nor false.")
        );

    internal static long? Whole(string? text, long most = long.MaxValue) =>
        Parse<long?>(text, given =>
            long.TryParse(given, out long number) && number >= 0 && number <= most
                ? number
                : throw new RefusalException(
                    $"'{given}' is not a whole number from 0{(most < long.MaxValue ? $" to {most:N0}" : "")}."
                )
        );

    internal static decimal? Number(string? text) =>
        Parse<decimal?>(text, given =>
            decimal.TryParse(given, NumberStyles.Float, null, out decimal number)
                ? number
                : throw new RefusalException($"'{given}' is not a number.")
        );

    internal static bool HasFiles(HttpRequest request) =>
        request.ContentType?.StartsWith("multipart/form-data", StringComparison.OrdinalIgnoreCase) == true;

    internal async Task<Reading> ReadAsync()
    {
        var knownAt = Parse(context.Request.Query["knownAt"], KnownAt.Parse) ?? KnownAt.Now;
        var view = await ledger.ViewAsync(knownAt, context.RequestAborted, context.Features.Get<LedgerView>());
        context.Response.Headers[PositionHeader] = $"{view.Position}";
        return new(ledger, view, Actor);
    }

    internal async Task<IResult> AnswerAsync(IQuery query) => await AnswerAsync(_ => Task.FromResult(query));

    /// <summary>For a question about one day, which is by default the last one published.</summary>
    internal Task<IResult> AnswerAsync(string index, string? on, Func<LocalDate, IQuery> query) =>
        AnswerAsync(async reading => query(Date(on) ?? await reading.LastDayAsync(index)));

    internal async Task<IResult> AnswerAsync(Func<Reading, Task<IQuery>> query)
    {
        var page = ReadPaging();
        var reading = await ReadAsync();
        return Render(await reading.AskAsync(await query(reading)), page);
    }

    internal IResult Render(Report report) => Render(report, ReadPaging());

    internal Task<T> SendAsync<T>(object command) =>
        context.RequestServices.GetRequiredService<IMessageBus>().InvokeAsync<T>(command, context.RequestAborted);

    internal Task SendAsync(object message) =>
        context.RequestServices.GetRequiredService<IMessageBus>().InvokeAsync(message, context.RequestAborted);

    /// <summary>The parts of a form, or else the body as one file.</summary>
    internal async Task<List<InputFile>> FilesAsync(string? name)
    {
        if (!HasFiles(context.Request))
            return [await BufferAsync(name ?? "upload", context.Request.Body)];
        List<InputFile> files = [];
        foreach (var file in (await context.Request.ReadFormAsync(context.RequestAborted)).Files)
            files.Add(await BufferAsync(file.FileName, file.OpenReadStream()));
        return files.Count > 0 ? files : throw new UsageException("The form holds no file.");
    }

    internal static async Task<InputFile> BufferAsync(string name, Stream content)
    {
        using var bytes = new MemoryStream();
        await content.CopyToAsync(bytes);
        return InputFile.Of(
            string.Concat(Path.GetFileName(name).Where(letter => !char.IsControl(letter)).Take(200)),
            bytes.ToArray()
        );
    }

    private (int Offset, int Limit, bool AsCsv) ReadPaging()
    {
        var query = context.Request.Query;
        bool asCsv = Parse<Format?>(query["format"], text =>
            Words.Choose<Format>(text) is not Format.Table and var format
                ? format
                : throw new RefusalException("format is json or csv.")
        )
            is { } chosen
            ? chosen == Format.Csv
            : context.Request.Headers.Accept.ToString().Contains("text/csv", StringComparison.OrdinalIgnoreCase);
        return (
            (int)(Whole(query["offset"], int.MaxValue) ?? 0),
            (int)Math.Max(1, Whole(query["limit"], ServiceOptions.MostRowsPerPage) ?? ServiceOptions.MostRowsPerPage),
            asCsv
        );
    }

    private IResult Render(Report whole, (int Offset, int Limit, bool AsCsv) paging)
    {
        var page = whole with { Rows = [.. whole.Rows.Skip(paging.Offset).Take(paging.Limit)] };
        string? next = null;
        if (paging.Offset + page.Rows.Count < whole.Rows.Count)
        {
            // The next page is of the same position, so pages never shift under a reader.
            var query = new QueryBuilder(
                context.Request.Query.Where(part =>
                    !part.Key.Equals("offset", StringComparison.OrdinalIgnoreCase)
                    && !part.Key.Equals("knownAt", StringComparison.OrdinalIgnoreCase)
                )
            )
            {
                { "offset", $"{paging.Offset + page.Rows.Count}" },
                { "knownAt", $"{whole.Position}" },
            };
            context.Response.Headers.Link = $"<{next = context.Request.Path + query.ToQueryString()}>; rel=\"next\"";
        }

        using var body = new MemoryStream();
        if (paging.AsCsv)
        {
            using (var text = new StreamWriter(body, new UTF8Encoding(false)))
                ReportWriter.WriteCsv(page, text);
            return Results.Bytes(body.ToArray(), "text/csv; charset=utf-8", page.FileName);
        }
        using (var json = new Utf8JsonWriter(body))
        {
            json.WriteStartObject();
            json.WriteString("title", page.Title);
            if (page.Position is { } position)
                json.WriteNumber("position", position);
            json.WriteNumber("total", whole.Rows.Count);
            json.WriteString("next", next);
            json.WritePropertyName("notes");
            JsonSerializer.Serialize(json, page.Notes);
            json.WritePropertyName("items");
            ReportWriter.WriteJson(page, json);
            json.WriteEndObject();
        }
        return Results.Bytes(body.ToArray(), "application/json; charset=utf-8");
    }
}
