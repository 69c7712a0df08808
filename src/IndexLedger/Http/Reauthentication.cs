using IndexLedger.Ledger;
using IndexLedger.Ledger.Events;
using Microsoft.AspNetCore.Authentication;

namespace IndexLedger.Http;

internal static class Reauthentication
{
    /// <summary>
    /// For a request that stays open: knows its caller again, and lets it read the ledger as it is now.
    /// </summary>
    /// <exception cref="ForbiddenException">The key is revoked, the token has expired, or the session is
    /// over.</exception>
    public static async Task AuthenticateAgainAsync(this HttpContext context)
    {
        // A scheme remembers its answer for a request, so it is shown a new one with the same credentials.
        await using var scope = context.RequestServices.CreateAsyncScope();
        var again = new DefaultHttpContext
        {
            RequestServices = scope.ServiceProvider,
            RequestAborted = context.RequestAborted,
        };
        again.Request.Method = context.Request.Method;
        again.Request.Scheme = context.Request.Scheme;
        again.Request.Path = context.Request.Path;
        foreach (var (name, value) in context.Request.Headers)
            again.Request.Headers[name] = value;

        var result = await again.AuthenticateAsync();
        if (result.Principal?.FindActor() is null)
            throw new ForbiddenException("The key was revoked, or the sign-in has ended.");
        context.User = result.Principal;
        context.Features.Set(again.Features.Get<LedgerView>());
    }
}
