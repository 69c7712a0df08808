using System.Text.RegularExpressions;

namespace IndexLedger.Database.Binaries;

/// <summary>Downloads through the user's npm, so that their registry, proxy and log-in settings apply.</summary>
internal static partial class NpmClient
{
    /// <summary>
    /// Puts the package's tarball in an empty folder and returns its path. Runs nothing from the package.
    /// </summary>
    public static async Task<string> DownloadAsync(NpmPackage package, string folder, CancellationToken cancellation)
    {
        string program = OperatingSystem.IsWindows() ? "npm.cmd" : "npm";
        string npm = SearchPath.Find(program) ?? throw new IOException("npm is not installed");

        // By default npm retries for over a minute, which an offline user would spend waiting for the remedy.
        string[] retryOnce = ["--fetch-retries=1", "--fetch-retry-mintimeout=1000"];
        string[] pack = [npm, "pack", package.Specifier, "--ignore-scripts", .. retryOnce];
        var run = await ToolRun.OfAsync(pack, cancellation, workingFolder: folder);
        if (run.Succeeded && Directory.GetFiles(folder, "*.tgz") is [var tarball])
            return tarball;

        // Only the code is passed on: the rest may quote a registry address with a password in it.
        var match = ErrorCodePattern().Match(run.Errors);
        string code = match.Success ? match.Groups[1].Value : "an error";
        throw new IOException($"`npm pack {package.Specifier}` ended with {code}");
    }

    [GeneratedRegex(@"\bcode (\w+)")]
    private static partial Regex ErrorCodePattern();
}
