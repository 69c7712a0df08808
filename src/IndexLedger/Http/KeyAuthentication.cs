using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace IndexLedger.Http;

/// <summary>Knows a caller by a key of the ledger's own, sent as a bearer token.</summary>
internal sealed class KeyAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logger,
    UrlEncoder encoder,
    KnownUsers users
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string SchemeName = "key";

    private const string BearerPrefix = "Bearer ";

    public static string? FindBearerToken(HttpRequest request)
    {
        string header = request.Headers.Authorization.ToString();
        bool isBearer = header.StartsWith(BearerPrefix, StringComparison.OrdinalIgnoreCase);
        return isBearer ? header[BearerPrefix.Length..].Trim() : null;
    }

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (FindBearerToken(Request) is not { } key)
            return AuthenticateResult.NoResult();

        var directory = await users.GetCurrentAsync(Context);
        if (directory.WithKey(key) is not { } user)
            return AuthenticateResult.Fail("The key is not known.");

        var principal = Principals.FromKey(user, Scheme.Name);
        return AuthenticateResult.Success(new AuthenticationTicket(principal, Scheme.Name));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = "Bearer";
        return base.HandleChallengeAsync(properties);
    }
}
