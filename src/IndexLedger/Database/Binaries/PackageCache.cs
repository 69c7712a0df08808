using System.Formats.Tar;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;

namespace IndexLedger.Database.Binaries;

/// <summary>Keeps unpacked npm packages. One appears under its name only when it is verified and whole.</summary>
/// <param name="download">Puts a package's tarball in the given folder and returns its path.</param>
internal sealed class PackageCache(string root, Func<NpmPackage, string, CancellationToken, Task<string>> download)
{
    /// <summary>Returns the package's folder of programs.</summary>
    public async Task<string> EnsureUnpackedAsync(
        NpmPackage package,
        Action<string> notify,
        CancellationToken cancellation
    )
    {
        var home = Path.Combine(root, $"postgres-{NpmPackage.Version}-{package.Platform}");
        PrivateFolder.Ensure(root);
        using (await FileLock.WaitForExclusiveAsync(Path.Combine(root, "download.lock"), cancellation))
        {
            if (!Directory.Exists(home))
            {
                notify($"Downloading PostgreSQL {NpmPackage.MajorVersion} ({package.Specifier}), once only");
                await InstallAsync(package, home, cancellation);
            }
        }

        return Path.Combine(home, "native", "bin");
    }

    private async Task InstallAsync(NpmPackage package, string home, CancellationToken cancellation)
    {
        var staging = new DirectoryInfo(Path.Combine(root, "unfinished"));
        if (staging.Exists)
            staging.Delete(recursive: true);
        staging.Create();
        try
        {
            string tarball = await download(package, staging.FullName, cancellation);
            await VerifyAndExtractAsync(package, tarball, staging.FullName, cancellation);
            var unpacked = Path.Combine(staging.FullName, "package");
            CreateLinks(unpacked);
            Directory.Move(unpacked, home);
        }
        finally
        {
            staging.Delete(recursive: true);
        }
    }

    private static async Task VerifyAndExtractAsync(
        NpmPackage package,
        string tarballPath,
        string folder,
        CancellationToken cancellation
    )
    {
        await using var tarball = File.OpenRead(tarballPath);
        byte[] hash = await SHA512.HashDataAsync(tarball, cancellation);
        if (Convert.ToBase64String(hash) != package.Sha512)
            throw new InvalidDataException($"{package.Specifier} does not match its pinned SHA-512 hash");

        tarball.Position = 0;
        await using var archive = new GZipStream(tarball, CompressionMode.Decompress);
        // TarFile refuses entries that lead out of the folder.
        await TarFile.ExtractToDirectoryAsync(archive, folder, overwriteFiles: false, cancellation);
    }

    // npm packages cannot hold links, so this one lists those that its libraries need.
    private static void CreateLinks(string unpacked)
    {
        var list = Path.Combine(unpacked, "native", "pg-symlinks.json");
        if (!File.Exists(list))
            return;

        using var links = JsonDocument.Parse(File.ReadAllText(list));
        foreach (var entry in links.RootElement.EnumerateArray())
        {
            var file = ResolveInside(unpacked, entry.GetProperty("source"));
            var link = ResolveInside(unpacked, entry.GetProperty("target"));
            var fileFromLink = Path.GetRelativePath(Path.GetDirectoryName(link)!, file);
            File.CreateSymbolicLink(link, fileFromLink);
        }
    }

    private static string ResolveInside(string folder, JsonElement relativePath)
    {
        var path = Path.GetFullPath(relativePath.ToString(), folder);
        if (!path.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal))
            throw new InvalidDataException("a link leads out of the package");
        return path;
    }
}
