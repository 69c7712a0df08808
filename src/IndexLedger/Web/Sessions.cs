using IndexLedger.Hosting;
using IndexLedger.Http;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;

namespace IndexLedger.Web;

/// <summary>A browser's sign-in, by key or through an OpenID provider.</summary>
internal static class Sessions
{
    public const string Scheme = "session";
    public const string ProviderScheme = "provider";

    /// <summary>The causes with which a sign-in through the provider comes back to the sign-in page.</summary>
    public const string FailedWithoutRole = "no-role";
    public const string FailedAtProvider = "provider";

    private const string IdItem = "indexledger:session";

    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(12);

    public static void AddSessions(this AuthenticationBuilder authentication, OidcOptions? oidc)
    {
        authentication.AddCookie(Scheme, ConfigureCookie);
        if (oidc?.ClientId is not null)
            authentication.AddOpenIdConnect(ProviderScheme, provider => ConfigureProvider(provider, oidc));
    }

    public static Task StartAsync(HttpContext context, User user) =>
        context.SignInAsync(Scheme, Principals.FromKey(user, Scheme));

    private static void ConfigureCookie(CookieAuthenticationOptions session)
    {
        session.Cookie.Name = "indexledger";
        session.Cookie.SameSite = SameSiteMode.Lax;
        session.LoginPath = "/sign-in";
        session.ReturnUrlParameter = "next";
        session.ExpireTimeSpan = Lifetime;
        session.SlidingExpiration = false;
        session.Events.OnSigningIn = BeginAsync;
        session.Events.OnSigningOut = signOut => EndCurrentAsync(signOut.HttpContext);
        session.Events.OnValidatePrincipal = RejectIfOverAsync;
        session.Events.OnRedirectToAccessDenied = ForbidAsync;
        session.Events.OnRedirectToLogin = AskToSignInAsync;
    }

    private static void ConfigureProvider(OpenIdConnectOptions provider, OidcOptions oidc)
    {
        provider.Authority = oidc.Authority;
        provider.ClientId = oidc.ClientId;
        provider.ClientSecret = oidc.ClientSecret;
        provider.RequireHttpsMetadata = oidc.RequiresHttps;
        provider.SignInScheme = Scheme;
        provider.CallbackPath = "/sign-in/callback";
        provider.ResponseType = "code";
        provider.ResponseMode = "query";
        provider.MapInboundClaims = false;
        provider.CorrelationCookie.SameSite = SameSiteMode.Lax;
        provider.NonceCookie.SameSite = SameSiteMode.Lax;
        provider.Events.OnTicketReceived = ticket => AdmitAsync(ticket, oidc);
        provider.Events.OnRemoteFailure = failure => RefuseAsync(failure, FailedAtProvider);
    }

    /// <summary>The new cookie replaces any that the browser has, which could then never be signed out of.</summary>
    private static Task BeginAsync(CookieSigningInContext signIn)
    {
        signIn.Properties.Items[IdItem] = $"{Guid.NewGuid()}";
        return EndCurrentAsync(signIn.HttpContext);
    }

    private static async Task EndCurrentAsync(HttpContext context)
    {
        var current = await context.AuthenticateAsync(Scheme);
        if (FindId(current.Properties) is not { } id || current.Properties?.ExpiresUtc is not { } expires)
            return;

        var ended = new EndedSession(id, expires.ToUnixTimeSeconds());
        await ended.SaveAsync(context.RequestServices.GetRequiredService<LedgerStore>());
    }

    private static async Task RejectIfOverAsync(CookieValidatePrincipalContext session)
    {
        if (await HasEndedAsync(session) || await IsKeyRevokedAsync(session))
            session.RejectPrincipal();
    }

    private static async Task<bool> HasEndedAsync(CookieValidatePrincipalContext session)
    {
        // A cookie with no id could not be ended.
        if (FindId(session.Properties) is not { } id)
            return true;

        var ledger = session.HttpContext.RequestServices.GetRequiredService<LedgerStore>();
        return await EndedSession.ExistsAsync(ledger, id, session.HttpContext.RequestAborted);
    }

    private static async Task<bool> IsKeyRevokedAsync(CookieValidatePrincipalContext session)
    {
        if (session.Principal?.FindKeyHash() is not { } keyHash)
            return false;

        var knownUsers = session.HttpContext.RequestServices.GetRequiredService<KnownUsers>();
        var directory = await knownUsers.GetCurrentAsync(session.HttpContext);
        return !directory.All.Any(user => user.Revoked is null && user.KeyHash == keyHash);
    }

    private static Guid? FindId(AuthenticationProperties? session) =>
        Guid.TryParse(session?.GetString(IdItem), out var id) ? id : null;

    private static Task ForbidAsync(RedirectContext<CookieAuthenticationOptions> denied)
    {
        denied.Response.StatusCode = StatusCodes.Status403Forbidden;
        return Task.CompletedTask;
    }

    /// <summary>A browser is sent to the sign-in page, and a program is asked for a key.</summary>
    private static Task AskToSignInAsync(RedirectContext<CookieAuthenticationOptions> login)
    {
        if (!login.Request.WantsPage())
            return login.HttpContext.ChallengeAsync(KeyAuthentication.SchemeName);

        login.Response.Redirect(new Uri(login.RedirectUri).PathAndQuery);
        return Task.CompletedTask;
    }

    private static Task AdmitAsync(TicketReceivedContext ticket, OidcOptions oidc)
    {
        ticket.Principal = Principals.FromProvider(ticket.Principal, oidc, Scheme);
        bool hasRole = ticket.Principal.FindActor() is not null;
        return hasRole ? Task.CompletedTask : RefuseAsync(ticket, FailedWithoutRole);
    }

    private static Task RefuseAsync(HandleRequestContext<RemoteAuthenticationOptions> context, string cause)
    {
        context.Response.Redirect($"/sign-in?failed={cause}");
        context.HandleResponse();
        return Task.CompletedTask;
    }
}
