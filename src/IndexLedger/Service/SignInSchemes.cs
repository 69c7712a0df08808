using IndexLedger.Hosting;
using IndexLedger.Http;
using IndexLedger.Ledger.Users;
using IndexLedger.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;

namespace IndexLedger.Service;

/// <summary>The three ways to be known: a key, an OpenID provider's token, and a browser's session.</summary>
internal static class SignInSchemes
{
    private const string AnyScheme = "any";

    public static IServiceCollection AddSignInSchemes(this IServiceCollection services, OidcOptions? oidc)
    {
        services.AddSingleton<KnownUsers>();

        var authentication = services.AddAuthentication(AnyScheme);
        authentication.AddScheme<AuthenticationSchemeOptions, KeyAuthentication>(
            KeyAuthentication.SchemeName,
            configureOptions: null
        );
        authentication.AddPolicyScheme(AnyScheme, displayName: null, any =>
            any.ForwardDefaultSelector = context => ChooseScheme(context.Request, oidc)
        );
        authentication.AddSessions(oidc);
        if (oidc is not null)
            authentication.AddJwtBearer(jwt => ConfigureTokens(jwt, oidc));
        return services;
    }

    private static string ChooseScheme(HttpRequest request, OidcOptions? oidc)
    {
        if (KeyAuthentication.FindBearerToken(request) is { } token)
        {
            bool isKey = oidc is null || UserDirectory.LooksLikeKey(token);
            return isKey ? KeyAuthentication.SchemeName : JwtBearerDefaults.AuthenticationScheme;
        }

        // The API has no anti-forgery tokens, so a cookie is good there only for reading.
        bool writesThroughApi = request.IsForApi() && !HttpMethods.IsGet(request.Method);
        return writesThroughApi ? KeyAuthentication.SchemeName : Sessions.Scheme;
    }

    private static void ConfigureTokens(JwtBearerOptions jwt, OidcOptions oidc)
    {
        jwt.Authority = oidc.Authority;
        jwt.Audience = oidc.Audience;
        jwt.MapInboundClaims = false;
        jwt.RequireHttpsMetadata = oidc.RequiresHttps;
        jwt.Events.OnTokenValidated = validated =>
        {
            validated.Principal = Principals.FromProvider(validated.Principal, oidc, validated.Scheme.Name);
            return Task.CompletedTask;
        };
    }
}
