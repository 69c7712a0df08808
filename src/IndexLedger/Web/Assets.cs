using System.Security.Cryptography;

namespace IndexLedger.Web;

/// <summary>The style sheet, script and icon, which are built into the program.</summary>
internal static class Assets
{
    private static readonly Dictionary<string, Asset> All = new()
    {
        ["console.css"] = Load(
            "text/css; charset=utf-8",
            "theme.css",
            "layout.css",
            "tables.css",
            "charts.css",
            "forms.css",
            "print.css"
        ),
        ["console.js"] = Load("text/javascript; charset=utf-8", "charts.js", "forms.js"),
        ["icon.svg"] = Load("image/svg+xml", "icon.svg"),
    };

    /// <summary>The address changes with the content, so a browser may keep it for good.</summary>
    public static string Url(string name) => $"/assets/{name}?v={All[name].Version}";

    public static IResult Serve(string name, HttpResponse response)
    {
        if (!All.TryGetValue(name, out var asset))
            return Results.NotFound();
        response.Headers.CacheControl = "public, max-age=31536000, immutable";
        return Results.Bytes(asset.Content, asset.Type);
    }

    private static Asset Load(string type, params string[] parts)
    {
        using var content = new MemoryStream();
        foreach (string part in parts)
        {
            using var resource = typeof(Assets).Assembly.GetManifestResourceStream($"assets/{part}")
                ?? throw new InvalidOperationException($"The program lacks {part}.");
            resource.CopyTo(content);
        }
        return new(type, content.ToArray(), Convert.ToHexStringLower(SHA256.HashData(content.ToArray()))[..12]);
    }

    private sealed record Asset(string Type, byte[] Content, string Version);
}
