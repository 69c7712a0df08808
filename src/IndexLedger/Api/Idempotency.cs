using System.Security.Cryptography;
using System.Text;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Api;

/// <summary>A write that is sent again under its Idempotency-Key gets the first answer, and is not carried out again.</summary>
internal sealed class Idempotency(RequestDelegate next, LedgerStore ledger)
{
    public const string Header = "Idempotency-Key";

    /// <summary>Set on an answer that holds a secret, which must not be stored to be given again.</summary>
    public const string ShownOnce = "shown once";

    public async Task InvokeAsync(HttpContext context)
    {
        if (
            HttpMethods.IsGet(context.Request.Method)
            || !context.Request.Headers.TryGetValue(Header, out var given)
            || context.User.FindActor() is not { } actor
        )
        {
            await next(context);
            return;
        }
        if (given.ToString().Length is 0 or > 200)
            throw new UsageException($"An {Header} has 1 to 200 characters.");

        var request = new RequestId(
            Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{actor.Name}\n{given}"))),
            await FingerprintAsync(context.Request)
        );
        await using var claim = await RequestClaim.TryAsync(ledger, request.Key, context.RequestAborted);
        if (claim is null)
        {
            await Problems.WriteAsync(
                context,
                StatusCodes.Status409Conflict,
                $"The request with this {Header} is still being carried out. Ask again in a moment."
            );
        }
        else if (claim.Earlier is { } earlier)
        {
            await RepeatAsync(context, earlier, request);
        }
        else
        {
            await CarryOutAsync(context, claim, request);
        }
    }

    private static Task RepeatAsync(HttpContext context, Receipt earlier, RequestId request)
    {
        if (earlier.Fingerprint != request.Fingerprint)
        {
            return Problems.WriteAsync(
                context,
                StatusCodes.Status422UnprocessableEntity,
                $"This {Header} was used for another request. Give each write its own."
            );
        }

        context.Response.Headers["Idempotent-Replayed"] = "true";
        if (earlier.Location is not null)
            context.Response.Headers.Location = earlier.Location;
        return (
            earlier.Body is { } body
                ? Results.Text(body, "application/json", statusCode: earlier.Status)
                : Results.Json(
                    new
                    {
                        earlier.Position,
                        Note = "This was carried out before. Its answer is not kept; a secret in it was shown once.",
                    }
                )
        ).ExecuteAsync(context);
    }

    private async Task CarryOutAsync(HttpContext context, RequestClaim claim, RequestId request)
    {
        context.Features.Set(request);
        var wire = context.Response.Body;
        using var answer = new MemoryStream();
        context.Response.Body = answer;
        try
        {
            await next(context);
        }
        finally
        {
            context.Response.Body = wire;
        }
        // A refusal recorded nothing, so the key stays free for the mended request.
        if (context.Response.StatusCode < 300 && !context.Items.ContainsKey(ShownOnce))
        {
            await claim.CompleteAsync(
                new(
                    request.Key,
                    request.Fingerprint,
                    null,
                    context.Response.StatusCode,
                    Encoding.UTF8.GetString(answer.ToArray()),
                    context.Response.Headers.Location
                )
            );
        }

        if (answer.Length > 0)
            await wire.WriteAsync(answer.ToArray(), context.RequestAborted);
    }

    private static async Task<string> FingerprintAsync(HttpRequest request)
    {
        var text = new StringBuilder($"{request.Method} {request.Path}{request.QueryString}");
        if (ApiCall.HasFiles(request))
        {
            // Not the bytes of the form: its boundary differs from one try to the next.
            foreach (var file in (await request.ReadFormAsync()).Files)
            {
                await using var content = file.OpenReadStream();
                text.Append($" {file.FileName} {Convert.ToHexString(await SHA256.HashDataAsync(content))}");
            }
        }
        else
        {
            request.EnableBuffering();
            text.Append(Convert.ToHexString(await SHA256.HashDataAsync(request.Body)));
            request.Body.Position = 0;
        }
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())));
    }
}
