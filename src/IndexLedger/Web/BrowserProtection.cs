using IndexLedger.Http;
using Microsoft.AspNetCore.HttpOverrides;

namespace IndexLedger.Web;

/// <summary>Keeps cookies to TLS, and pages to their own host.</summary>
internal static class BrowserProtection
{
    private const string NoFramingOrRebasing = "frame-ancestors 'none'; base-uri 'none'";

    private const string ConsolePolicy =
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; "
        + $"form-action 'self'; {NoFramingOrRebasing}";

    // The API's reference page starts itself from an inline script. It too may reach no other host.
    private const string ReferencePolicy = $"default-src 'self' 'unsafe-inline' data: blob:; {NoFramingOrRebasing}";

    /// <summary>Before authentication, which sets cookies and builds the address that a provider returns to.</summary>
    public static void UseBrowserProtection(this WebApplication app)
    {
        // Only the scheme is taken from a proxy, and a false one gains its sender nothing.
        var anyProxy = new ForwardedHeadersOptions { ForwardedHeaders = ForwardedHeaders.XForwardedProto };
        anyProxy.KnownIPNetworks.Clear();
        anyProxy.KnownProxies.Clear();
        app.UseForwardedHeaders(anyProxy);

        var secureCookies = new CookiePolicyOptions
        {
            OnAppendCookie = cookie => cookie.CookieOptions.Secure = !cookie.Context.Request.IsPlainLoopback(),
        };
        app.UseCookiePolicy(secureCookies);
        app.Use(AddSecurityHeaders);
    }

    private static Task AddSecurityHeaders(HttpContext context, RequestDelegate next)
    {
        bool isReference = context.Request.Path.StartsWithSegments("/reference");
        context.Response.Headers.ContentSecurityPolicy = isReference ? ReferencePolicy : ConsolePolicy;
        context.Response.Headers["Referrer-Policy"] = "same-origin";
        return next(context);
    }
}
