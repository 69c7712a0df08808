using System.Security.Claims;
using IndexLedger.Api;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Users;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;

namespace IndexLedger.Web;

/// <summary>A browser's sign-in, by key or through an OpenID provider.</summary>
internal static class Sessions
{
    public const string Scheme = "session";
    public const string ProviderScheme = "provider";

    private const string KeyClaim = "indexledger:key";

    public static void AddSessions(this AuthenticationBuilder authentication, OidcOptions? oidc)
    {
        authentication.AddCookie(Scheme, cookie =>
        {
            (cookie.Cookie.Name, cookie.Cookie.SameSite, cookie.LoginPath, cookie.ReturnUrlParameter) = (
                "indexledger",
                SameSiteMode.Lax,
                "/sign-in",
                "next"
            );
            (cookie.ExpireTimeSpan, cookie.SlidingExpiration) = (TimeSpan.FromHours(12), false);
            cookie.Events.OnValidatePrincipal = EndIfRevokedAsync;
            cookie.Events.OnRedirectToAccessDenied = denied =>
                Task.FromResult(denied.Response.StatusCode = StatusCodes.Status403Forbidden);
            cookie.Events.OnRedirectToLogin = login =>
            {
                if (!ConsoleSetup.WantsPage(login.Request))
                    return login.HttpContext.ChallengeAsync(Access.KeyScheme);
                login.Response.Redirect(new Uri(login.RedirectUri).PathAndQuery);
                return Task.CompletedTask;
            };
        });
        if (oidc?.ClientId is null)
            return;
        authentication.AddOpenIdConnect(ProviderScheme, provider =>
        {
            (provider.Authority, provider.ClientId, provider.ClientSecret, provider.RequireHttpsMetadata) = (
                oidc.Authority,
                oidc.ClientId,
                oidc.ClientSecret,
                !Access.IsMetadataSafe(oidc)
            );
            (
                provider.SignInScheme,
                provider.CallbackPath,
                provider.ResponseType,
                provider.ResponseMode,
                provider.MapInboundClaims
            ) = (Scheme, "/sign-in/callback", "code", "query", false);
            provider.CorrelationCookie.SameSite = provider.NonceCookie.SameSite = SameSiteMode.Lax;
            provider.Events.OnTicketReceived = ticket =>
                (ticket.Principal = Access.FromProvider(ticket.Principal, oidc, Scheme)).FindActor() is null
                    ? Refuse(ticket, "no-role")
                    : Task.CompletedTask;
            provider.Events.OnRemoteFailure = failure => Refuse(failure, "provider");
        });
    }

    public static Task StartAsync(HttpContext context, User user) =>
        context.SignInAsync(
            Scheme,
            Access.PrincipalOf(new(user.Name, user.Role), Scheme, new Claim(KeyClaim, user.KeyHash))
        );

    private static async Task EndIfRevokedAsync(CookieValidatePrincipalContext session)
    {
        if (session.Principal?.FindFirstValue(KeyClaim) is not { } hash)
            return;
        var users = await session
            .HttpContext.RequestServices.GetRequiredService<KnownUsers>()
            .NowAsync(session.HttpContext);
        if (!users.All.Any(user => user.Revoked is null && user.KeyHash == hash))
            session.RejectPrincipal();
    }

    private static Task Refuse<T>(HandleRequestContext<T> context, string cause)
        where T : AuthenticationSchemeOptions
    {
        context.Response.Redirect($"/sign-in?failed={cause}");
        context.HandleResponse();
        return Task.CompletedTask;
    }
}
