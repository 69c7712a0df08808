using System.Security.Cryptography;
using IndexLedger.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace IndexLedger.Tests.Support;

/// <summary>An OpenID provider on loopback that signs everyone in as one committee member.</summary>
internal sealed class IdentityProvider(Receiver server) : IAsyncDisposable
{
    private const string Audience = "indexledger";
    private const string ClientId = "console";

    private readonly RsaSecurityKey key = new(RSA.Create(2048)) { KeyId = "test" };
    private string nonce = "";

    public OidcOptions Options =>
        new(server.Url, Audience, ClientId, ClientSecret: "a-test-secret", RoleClaim: "roles");

    public static async Task<IdentityProvider> StartAsync()
    {
        var server = await Receiver.StartAsync();
        var provider = new IdentityProvider(server);
        server.Respond = provider.AnswerAsync;
        return provider;
    }

    /// <param name="minutes">Until it expires; negative for a token that has.</param>
    /// <param name="signer">Another key than the provider's.</param>
    public string Token(
        string name,
        string[] roles,
        string audience = Audience,
        double minutes = 10,
        SecurityKey? signer = null,
        params (string Name, object Value)[] claims
    )
    {
        var token = new SecurityTokenDescriptor
        {
            Issuer = server.Url,
            Audience = audience,
            NotBefore = DateTime.UtcNow.AddHours(-2),
            Expires = DateTime.UtcNow.AddMinutes(minutes),
            Claims = new Dictionary<string, object>
            {
                ["sub"] = name,
                ["roles"] = roles,
                ["nonce"] = nonce,
                // The service's own claims, which it must not take from a token.
                ["indexledger:role"] = "admin",
                ["indexledger:name"] = name,
            },
            SigningCredentials = new SigningCredentials(signer ?? key, SecurityAlgorithms.RsaSha256),
        };
        foreach (var claim in claims)
            token.Claims[claim.Name] = claim.Value;
        return new JsonWebTokenHandler().CreateToken(token);
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private Task AnswerAsync(HttpContext context) =>
        context.Request.Path.Value switch
        {
            "/authorize" => AuthorizeAsync(context),
            "/keys" => context.Response.WriteAsJsonAsync(KeySet()),
            "/token" => context.Response.WriteAsJsonAsync(Tokens()),
            _ => context.Response.WriteAsJsonAsync(Discovery()),
        };

    /// <summary>Sends the browser straight back, signed in.</summary>
    private Task AuthorizeAsync(HttpContext context)
    {
        var query = context.Request.Query;
        nonce = query["nonce"].ToString();
        string state = Uri.EscapeDataString(query["state"].ToString());
        context.Response.Redirect($"{query["redirect_uri"]}?code=c&state={state}");
        return Task.CompletedTask;
    }

    private object KeySet()
    {
        var parameters = key.Rsa.ExportParameters(includePrivateParameters: false);
        var publicKey = new
        {
            kty = "RSA",
            kid = key.KeyId,
            n = Base64UrlEncoder.Encode(parameters.Modulus),
            e = Base64UrlEncoder.Encode(parameters.Exponent),
        };
        return new { keys = new[] { publicKey } };
    }

    private object Tokens() =>
        new
        {
            id_token = Token("member-9", ["committee"], audience: ClientId),
            access_token = "unused",
            token_type = "Bearer",
        };

    private object Discovery() =>
        new
        {
            issuer = server.Url,
            jwks_uri = $"{server.Url}/keys",
            authorization_endpoint = $"{server.Url}/authorize",
            token_endpoint = $"{server.Url}/token",
        };
}
