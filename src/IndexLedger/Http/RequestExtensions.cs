using System.Net;

namespace IndexLedger.Http;

internal static class RequestExtensions
{
    public static bool IsForApi(this HttpRequest request) => request.Path.StartsWithSegments("/api");

    public static bool Accepts(this HttpRequest request, string mediaType) =>
        request.Headers.Accept.ToString().Contains(mediaType, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a browser will show the answer: it asks for a page, or follows a link into the API.</summary>
    public static bool WantsPage(this HttpRequest request) =>
        request.Accepts("text/html") && (!request.IsForApi() || request.Headers["Sec-Fetch-Mode"] == "navigate");

    /// <summary>The one place where a cookie may travel without TLS.</summary>
    public static bool IsPlainLoopback(this HttpRequest request)
    {
        if (request.IsHttps)
            return false;

        string host = request.Host.Host;
        return host == "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
    }
}
