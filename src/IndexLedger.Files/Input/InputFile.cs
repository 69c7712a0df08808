using System.Security.Cryptography;
using IndexLedger.Engine;

namespace IndexLedger.Files.Input;

/// <summary>A file to import, which can be read more than once.</summary>
/// <param name="Name">As messages and the ledger show it.</param>
/// <param name="Open">Gives a stream that can seek.</param>
public sealed record InputFile(string Name, Func<Stream> Open)
{
    private static readonly string[] Endings = [".csv", ".tsv", ".xlsx", ".xls", ".gz", ".zip"];

    public static InputFile Of(string name, byte[] bytes) => new(name, () => new MemoryStream(bytes, writable: false));

    /// <summary>The files named, and the data files directly in the folders named.</summary>
    public static List<InputFile> Find(IEnumerable<string> paths) =>
        [.. paths.SelectMany(Expand).DistinctBy(Path.GetFullPath).Select(OnDisk)];

    public static bool LooksLikeData(string path) =>
        Endings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
        && Path.GetFileName(path) is not ['.' or '~', ..];

    internal string Sha256()
    {
        using var stream = Open();
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    private static InputFile OnDisk(string path)
    {
        byte[]? piped = null;
        return new(path, () =>
        {
            if (piped is null)
            {
                var file = new FileStream(
                    path,
                    FileMode.Open,
                    FileAccess.Read,
                    FileShare.Read,
                    1 << 16,
                    FileOptions.SequentialScan
                );
                if (file.CanSeek)
                    return file;
                piped = Unpacking.ReadWhole(file);
            }
            return new MemoryStream(piped, writable: false);
        });
    }

    private static IEnumerable<string> Expand(string path)
    {
        if (File.Exists(path))
            return [path];
        if (!Directory.Exists(path))
            throw new RefusalException($"There is no file or folder {path}.");
        string[] files = [.. Directory.EnumerateFiles(path).Where(LooksLikeData).Order(StringComparer.Ordinal)];
        return files.Length > 0
            ? files
            : throw new RefusalException($"The folder {path} holds no file that ends in {string.Join(", ", Endings)}.");
    }
}
