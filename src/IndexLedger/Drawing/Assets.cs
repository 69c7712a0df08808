using System.Security.Cryptography;
using System.Text;

namespace IndexLedger.Drawing;

/// <summary>The style sheet, script and icon, which are built into the program.</summary>
internal static class Assets
{
    private const int VersionLength = 12;

    private static readonly Dictionary<string, Asset> ByName = new()
    {
        ["console.css"] = Load(
            "text/css; charset=utf-8",
            ["theme.css", "layout.css", "tables.css", "charts.css", "tear-sheet.css", "forms.css", "print.css"]
        ),
        ["console.js"] = Load("text/javascript; charset=utf-8", ["charts.js", "forms.js", "live.js"]),
        ["icon.svg"] = Load("image/svg+xml", ["icon.svg"]),
    };

    /// <summary>The address changes with the content, so a browser may keep it for good.</summary>
    public static string Url(string name) => $"/assets/{name}?v={ByName[name].Version}";

    /// <summary>For a page that stands alone.</summary>
    public static string StyleSheet => Encoding.UTF8.GetString(ByName["console.css"].Content);

    public static IResult Serve(string name, HttpResponse response)
    {
        if (!ByName.TryGetValue(name, out var asset))
            return Results.NotFound();

        response.Headers.CacheControl = "public, max-age=31536000, immutable";
        return Results.Bytes(asset.Content, asset.ContentType);
    }

    private static Asset Load(string contentType, string[] parts)
    {
        using var joined = new MemoryStream();
        foreach (string part in parts)
        {
            using var resource = OpenResource(part);
            resource.CopyTo(joined);
        }

        byte[] content = joined.ToArray();
        string hash = Convert.ToHexStringLower(SHA256.HashData(content));
        return new Asset(contentType, content, Version: hash[..VersionLength]);
    }

    private static Stream OpenResource(string name) =>
        typeof(Assets).Assembly.GetManifestResourceStream($"assets/{name}")
        ?? throw new InvalidOperationException($"The program lacks {name}.");

    private sealed record Asset(string ContentType, byte[] Content, string Version);
}
