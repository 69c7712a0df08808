using System.Security.Cryptography;
using IndexLedger.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace IndexLedger.Tests.Support;

/// <summary>An OpenID provider on loopback that signs everyone in as one committee member.</summary>
internal sealed class IdentityProvider(Receiver server) : IAsyncDisposable
{
    private readonly RsaSecurityKey key = new(RSA.Create(2048)) { KeyId = "test" };
    private string nonce = "";

    public OidcOptions Options => new(server.Url, "indexledger", "console", "a-test-secret", "roles");

    public static async Task<IdentityProvider> StartAsync()
    {
        var server = await Receiver.StartAsync();
        var provider = new IdentityProvider(server);
        server.Respond = provider.AnswerAsync;
        return provider;
    }

    public string Token(
        string name,
        string[] roles,
        string audience = "indexledger",
        int minutes = 10,
        SecurityKey? signer = null
    ) =>
        new JsonWebTokenHandler().CreateToken(
            new SecurityTokenDescriptor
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
                    ["indexledger:role"] = "admin",
                    ["indexledger:name"] = name,
                },
                SigningCredentials = new(signer ?? key, SecurityAlgorithms.RsaSha256),
            }
        );

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private Task AnswerAsync(HttpContext context)
    {
        var query = context.Request.Query;
        var exported = key.Rsa.ExportParameters(false);
        if (context.Request.Path == "/authorize")
        {
            nonce = query["nonce"].ToString();
            context.Response.Redirect(
                $"{query["redirect_uri"]}?code=c&state={Uri.EscapeDataString(query["state"].ToString())}"
            );
            return Task.CompletedTask;
        }
        return context.Response.WriteAsJsonAsync<object>(
            context.Request.Path.Value switch
            {
                "/keys" => new
                {
                    keys = new[]
                    {
                        new
                        {
                            kty = "RSA",
                            kid = key.KeyId,
                            n = Base64UrlEncoder.Encode(exported.Modulus),
                            e = Base64UrlEncoder.Encode(exported.Exponent),
                        },
                    },
                },
                "/token" => new
                {
                    id_token = Token("member-9", ["committee"], "console"),
                    access_token = "unused",
                    token_type = "Bearer",
                },
                _ => new
                {
                    issuer = server.Url,
                    jwks_uri = $"{server.Url}/keys",
                    authorization_endpoint = $"{server.Url}/authorize",
                    token_endpoint = $"{server.Url}/token",
                },
            }
        );
    }
}
