using System.Security.Claims;
using System.Text.Encodings.Web;
using IndexLedger.Engine;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using IndexLedger.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.Extensions.Options;

namespace IndexLedger.Api;

/// <summary>Who is calling, and the rules that routes name.</summary>
internal static class Access
{
    public const string Reader = "reader";
    public const string Staff = "staff";
    public const string Operator = "operator";
    public const string Committee = "committee";
    public const string Admin = "admin";

    public const string KeyScheme = "key";
    public const string ApiRoot = "/api/v1";

    private const string AnyScheme = "any";
    private const string NameClaim = "indexledger:name";
    private const string RoleClaim = "indexledger:role";

    public static Actor? FindActor(this ClaimsPrincipal user) =>
        user.FindFirstValue(NameClaim) is { } name
        && Words.Parse<Role>(user.FindFirstValue(RoleClaim) ?? "") is { } role
            ? new(name, role)
            : null;

    public static ClaimsPrincipal PrincipalOf(Actor actor, string scheme, params IEnumerable<Claim> more) =>
        new(
            new ClaimsIdentity(
                [new(NameClaim, actor.Name), new(RoleClaim, Words.Name(actor.Role)), .. more],
                scheme,
                NameClaim,
                RoleClaim
            )
        );

    /// <summary>Builds a principal from just a name and one role, so that a token cannot bring claims of ours. With no role, it gets in nowhere.</summary>
    public static ClaimsPrincipal FromProvider(ClaimsPrincipal? given, OidcOptions oidc, string scheme)
    {
        string? name = given?.FindFirstValue("preferred_username") ?? given?.FindFirstValue("sub");
        // Of several roles the committee's counts, since whoever votes must not also operate.
        Role[] order = [Role.Committee, Role.Admin, Role.Operator, Role.Reader];
        var roles = given?.FindAll(oidc.RoleClaim).Select(claim => Words.Parse<Role>(claim.Value)).ToList() ?? [];
        return
            name is not null
            && !name.Any(char.IsControl)
            && name != Actor.Policy.Name
            && order.Where(role => roles.Contains(role)).ToList() is [var role, ..]
            ? PrincipalOf(new(name, role), scheme)
            : new(new ClaimsIdentity(scheme));
    }

    public static bool IsMetadataSafe(OidcOptions oidc) =>
        Uri.TryCreate(oidc.Authority, UriKind.Absolute, out var authority) && authority.IsLoopback;

    public static IServiceCollection AddAccess(this IServiceCollection services, ServiceOptions options)
    {
        var authentication = services
            .AddSingleton<KnownUsers>()
            .AddAuthentication(AnyScheme)
            .AddScheme<AuthenticationSchemeOptions, KeyAuthentication>(KeyScheme, null)
            .AddPolicyScheme(AnyScheme, null, any =>
                any.ForwardDefaultSelector = context => SchemeFor(context.Request, options)
            );
        authentication.AddSessions(options.Oidc);
        if (options.Oidc is { } oidc)
        {
            authentication.AddJwtBearer(jwt =>
            {
                (jwt.Authority, jwt.Audience, jwt.MapInboundClaims, jwt.RequireHttpsMetadata) = (
                    oidc.Authority,
                    oidc.Audience,
                    false,
                    !IsMetadataSafe(oidc)
                );
                jwt.Events.OnTokenValidated = context =>
                    Task.FromResult(context.Principal = FromProvider(context.Principal, oidc, context.Scheme.Name));
            });
        }

        var rules = services.AddAuthorizationBuilder();
        foreach (var role in Enum.GetValues<Role>())
        {
            rules.AddPolicy(Words.Name(role), rule =>
                rule.RequireAssertion(context => context.User.FindActor()?.Is(role) == true)
            );
        }

        rules.AddPolicy(Staff, rule => rule.RequireAssertion(context => context.User.FindActor()?.IsStaff == true));
        // A route that names no rule is shut to everyone.
        rules.AddFallbackPolicy("nobody", rule =>
            rule.RequireAssertion(context =>
                context.Resource is HttpContext http
                && http.GetEndpoint() is not RouteEndpoint
                && context.User.FindActor() is not null
            )
        );
        return services;
    }

    private static string SchemeFor(HttpRequest request, ServiceOptions options) =>
        TokenOf(request) switch
        {
            // The API has no anti-forgery tokens, so a cookie is good there only for reading.
            null => request.Path.StartsWithSegments("/api") && !HttpMethods.IsGet(request.Method)
                ? KeyScheme
                : Sessions.Scheme,
            var token => options.Oidc is null || UserDirectory.LooksLikeKey(token)
                ? KeyScheme
                : JwtBearerDefaults.AuthenticationScheme,
        };

    private static string? TokenOf(HttpRequest request) =>
        request.Headers.Authorization.ToString() is var header
        && header.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase)
            ? header[7..].Trim()
            : null;

    private sealed class KeyAuthentication(
        IOptionsMonitor<AuthenticationSchemeOptions> options,
        ILoggerFactory logger,
        UrlEncoder encoder,
        KnownUsers users
    ) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
    {
        protected override async Task<AuthenticateResult> HandleAuthenticateAsync() =>
            TokenOf(Request) is not { } key ? AuthenticateResult.NoResult()
            : (await users.NowAsync(Context)).WithKey(key) is { } user
                ? AuthenticateResult.Success(new(PrincipalOf(new(user.Name, user.Role), Scheme.Name), Scheme.Name))
            : AuthenticateResult.Fail("The key is not known.");

        protected override Task HandleChallengeAsync(AuthenticationProperties properties)
        {
            Response.Headers.WWWAuthenticate = "Bearer";
            return base.HandleChallengeAsync(properties);
        }
    }
}

/// <summary>The users as of this moment. They are read again whenever the ledger has moved, so a revoked key fails at once, on every node.</summary>
internal sealed class KnownUsers(LedgerStore ledger)
{
    private volatile Tuple<long, UserDirectory>? last;

    public async Task<UserDirectory> NowAsync(HttpContext context)
    {
        var view = await ledger.ViewAsync(KnownAt.Now, context.RequestAborted);
        // The request goes on to read the same position, and need not ask for it again.
        context.Features.Set(view);
        return last is { } known && known.Item1 == view.Position
            ? known.Item2
            : (last = new(view.Position, await UserDirectory.ReadAsync(view))).Item2;
    }
}
