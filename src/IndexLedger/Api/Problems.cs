using IndexLedger.Database;
using IndexLedger.Engine;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Files.Input;
using IndexLedger.Ledger;
using IndexLedger.Web;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.WebUtilities;

namespace IndexLedger.Api;

/// <summary>Turns every failure into RFC 9457 problem details that name the cause, and never show a stack trace.</summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and var status })
            {
                await WriteAsync(
                    context,
                    status,
                    ConsoleSetup.WantsPage(context.Request) ? DetailForPeople(status) : UsualDetail(status)
                );
            }
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            if (context.RequestAborted.IsCancellationRequested)
                return;
            var (status, detail) = Explain(error);
            if (status >= 500)
                Failed(logger, error, context.Request.Method, context.Request.Path);
            await WriteAsync(
                context,
                status,
                detail,
                (error as InputException)?.Problems ?? (object?)(error as RulebookException)?.Problems
            );
        }
    }

    public static (int Status, string Detail) Explain(Exception error) =>
        error switch
        {
            NotFoundException => (StatusCodes.Status404NotFound, error.Message),
            ForbiddenException => (StatusCodes.Status403Forbidden, error.Message),
            RefusalException => (StatusCodes.Status422UnprocessableEntity, error.Message),
            UsageException or InvalidDataException => (StatusCodes.Status400BadRequest, error.Message),
            BadHttpRequestException bad => (bad.StatusCode, bad.Message),
            _ when DatabaseFaults.Describe(error) is not null => (
                StatusCodes.Status503ServiceUnavailable,
                "The database is unavailable. Nothing is half-written; try again."
            ),
            _ => (
                StatusCodes.Status500InternalServerError,
                "Something went wrong in the service, and its log has the details. Nothing is half-written."
            ),
        };

    public static Task WriteAsync(HttpContext context, int status, string detail, object? errors = null)
    {
        if (ConsoleSetup.WantsPage(context.Request))
        {
            return ConsoleSetup
                .FailurePage(status, ReasonPhrases.GetReasonPhrase(status), detail)
                .ExecuteAsync(context);
        }

        var problem = new ProblemDetails
        {
            Status = status,
            Title = ReasonPhrases.GetReasonPhrase(status),
            Detail = detail,
            Instance = context.Request.Path,
        };
        if (errors is not null)
            problem.Extensions["errors"] = errors;
        return Results.Problem(problem).ExecuteAsync(context);
    }

    private static string DetailForPeople(int status) =>
        status switch
        {
            StatusCodes.Status400BadRequest =>
                "The form has expired, or did not come from this console. Go back, reload the page and send it again.",
            StatusCodes.Status404NotFound => "There is no such page.",
            _ => UsualDetail(status),
        };

    private static string UsualDetail(int status) =>
        status switch
        {
            StatusCodes.Status401Unauthorized =>
                "Send a key or a token as 'Authorization: Bearer KEY'. It must not be revoked or expired.",
            StatusCodes.Status403Forbidden => "Your role does not allow this.",
            StatusCodes.Status404NotFound => "There is no such route. /openapi/v1.json lists them.",
            StatusCodes.Status415UnsupportedMediaType => "Send the body as application/json.",
            _ => "The request could not be read. /openapi/v1.json describes it.",
        };

    [LoggerMessage(LogLevel.Error, "{Method} {Path} failed")]
    private static partial void Failed(ILogger logger, Exception error, string method, PathString path);
}
