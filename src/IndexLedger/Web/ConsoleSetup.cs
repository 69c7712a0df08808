using System.Net;
using Microsoft.AspNetCore.HttpOverrides;

namespace IndexLedger.Web;

internal static class ConsoleSetup
{
    private const string Locked = "frame-ancestors 'none'; base-uri 'none'";

    public static IServiceCollection AddConsole(this IServiceCollection services)
    {
        services
            .AddRazorPages(pages => pages.RootDirectory = "/Web/Pages")
            .AddCookieTempDataProvider(flash => flash.Cookie.Name = "indexledger-flash");
        return services.AddAntiforgery(antiforgery => antiforgery.Cookie.Name = "indexledger-form").AddCookieKeys();
    }

    /// <summary>Before authentication, which sets cookies and builds the address that a provider returns to.</summary>
    public static void UseBrowserProtection(this WebApplication app)
    {
        // Only the scheme is taken from a proxy, and a false one gains its sender nothing.
        ForwardedHeadersOptions proxy = new() { ForwardedHeaders = ForwardedHeaders.XForwardedProto };
        proxy.KnownIPNetworks.Clear();
        proxy.KnownProxies.Clear();
        app.UseForwardedHeaders(proxy);
        app.UseCookiePolicy(
            new() { OnAppendCookie = cookie => cookie.CookieOptions.Secure = !IsPlainLoopback(cookie.Context.Request) }
        );
        app.Use(
            (context, next) =>
            {
                var headers = context.Response.Headers;
                // The API's reference page starts itself from an inline script. It too may reach no other host.
                headers.ContentSecurityPolicy = context.Request.Path.StartsWithSegments("/reference")
                    ? $"default-src 'self' 'unsafe-inline' data: blob:; {Locked}"
                    : $"default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; form-action 'self'; {Locked}";
                headers["Referrer-Policy"] = "same-origin";
                return next(context);
            }
        );
    }

    public static void MapConsole(this WebApplication app)
    {
        app.MapGet("/assets/{name}", Assets.Serve).AllowAnonymous().DisableRateLimiting().ExcludeFromDescription();
        app.MapRazorPages();
    }

    /// <summary>The one place where a cookie may travel without TLS.</summary>
    public static bool IsPlainLoopback(HttpRequest request) =>
        !request.IsHttps
        && (
            request.Host.Host == "localhost"
            || (IPAddress.TryParse(request.Host.Host, out var address) && IPAddress.IsLoopback(address))
        );

    public static bool WantsPage(HttpRequest request) =>
        request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase)
        && (!request.Path.StartsWithSegments("/api") || request.Headers["Sec-Fetch-Mode"] == "navigate");

    /// <summary>For a failure outside any page, such as an unknown address or a form that has expired.</summary>
    public static IResult FailurePage(int status, string title, string detail) =>
        Results.Content(
            $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>{WebUtility.HtmlEncode(
                title
            )} · IndexLedger</title>
            <link rel="stylesheet" href="{Assets.Url("console.css")}"><link rel="icon" href="{Assets.Url(
                "icon.svg"
            )}"></head>
            <body><main class="narrow"><h1>{WebUtility.HtmlEncode(
                title
            )}</h1><p class="message error" role="alert">{WebUtility.HtmlEncode(
                detail
            )}</p><p><a href="/">Go to Today</a></p></main></body></html>
            """,
            "text/html; charset=utf-8",
            statusCode: status
        );
}
