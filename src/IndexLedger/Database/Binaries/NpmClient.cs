using System.Text.RegularExpressions;

namespace IndexLedger.Database.Binaries;

/// <summary>Downloads through the user's npm, so that their registry, proxy and log-in settings apply.</summary>
internal static partial class NpmClient
{
    /// <summary>Puts the package's tarball in an empty folder and returns its path. Runs nothing from the package.</summary>
    public static async Task<string> DownloadAsync(NpmPackage package, string folder, CancellationToken cancellation)
    {
        var npm = SearchPath.Find(OperatingSystem.IsWindows() ? "npm.cmd" : "npm")
            ?? throw new IOException("npm is not installed");
        // By default npm retries for over a minute, which an offline user would spend waiting for the remedy.
        var run = await ToolRun.OfAsync(
            [npm, "pack", package.Specifier, "--ignore-scripts", "--fetch-retries=1", "--fetch-retry-mintimeout=1000"],
            cancellation,
            folder
        );
        if (run.Succeeded && Directory.GetFiles(folder, "*.tgz") is [var tarball])
            return tarball;

        // Only the code is passed on: the rest may quote a registry address with a password in it.
        var code = ErrorCode().Match(run.Errors) is { Success: true } match ? match.Groups[1].Value : "an error";
        throw new IOException($"`npm pack {package.Specifier}` ended with {code}");
    }

    [GeneratedRegex(@"\bcode (\w+)")]
    private static partial Regex ErrorCode();
}
