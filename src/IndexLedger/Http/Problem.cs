using IndexLedger.Database;
using IndexLedger.Engine;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Files.Input;
using IndexLedger.Ledger;
using Microsoft.AspNetCore.WebUtilities;

namespace IndexLedger.Http;

/// <summary>Why a request failed, as its caller is told. It names the cause, and never holds a stack trace.</summary>
/// <param name="Errors">Each mistake in an input file or a rulebook.</param>
internal sealed record Problem(int Status, string Detail, object? Errors = null)
{
    private const string DatabaseUnavailable = "The database is unavailable. Nothing is half-written; try again.";
    private const string Unexpected =
        "Something went wrong in the service, and its log has the details. Nothing is half-written.";

    public string Title => ReasonPhrases.GetReasonPhrase(Status);

    public static Problem FromException(Exception error)
    {
        if (FindCallerStatus(error) is { } status)
            return new Problem(status, error.Message, FindErrors(error));
        if (DatabaseFaults.Describe(error) is not null)
            return new Problem(StatusCodes.Status503ServiceUnavailable, DatabaseUnavailable);
        return new Problem(StatusCodes.Status500InternalServerError, Unexpected);
    }

    /// <summary>Explains to a program a status that the framework set without a word.</summary>
    public static Problem ForProgram(int status)
    {
        string detail = status switch
        {
            StatusCodes.Status401Unauthorized =>
                "Send a key or a token as 'Authorization: Bearer KEY'. It must not be revoked or expired.",
            StatusCodes.Status403Forbidden => "Your role does not allow this.",
            StatusCodes.Status404NotFound => "There is no such route. /openapi/v1.json lists them.",
            StatusCodes.Status415UnsupportedMediaType => "Send the body as application/json.",
            _ => "The request could not be read. /openapi/v1.json describes it.",
        };
        return new Problem(status, detail);
    }

    /// <summary>Explains such a status to a person in a browser.</summary>
    public static Problem ForPerson(int status) =>
        status switch
        {
            StatusCodes.Status400BadRequest => new Problem(
                status,
                "The form has expired, or did not come from this console. Go back, reload the page and send it again."
            ),
            StatusCodes.Status404NotFound => new Problem(status, "There is no such page."),
            _ => ForProgram(status),
        };

    /// <summary>Null where the fault is not the caller's.</summary>
    private static int? FindCallerStatus(Exception error) =>
        error switch
        {
            NotFoundException => StatusCodes.Status404NotFound,
            ForbiddenException => StatusCodes.Status403Forbidden,
            RefusalException => StatusCodes.Status422UnprocessableEntity,
            UsageException or InvalidDataException => StatusCodes.Status400BadRequest,
            BadHttpRequestException badRequest => badRequest.StatusCode,
            _ => null,
        };

    private static object? FindErrors(Exception error) =>
        error switch
        {
            InputException input => input.Problems,
            RulebookException rulebook => rulebook.Problems,
            _ => null,
        };
}
