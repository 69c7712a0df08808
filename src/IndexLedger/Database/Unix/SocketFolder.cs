using System.Net.Sockets;

namespace IndexLedger.Database.Unix;

/// <summary>The server's socket lives in a private temporary folder: its path must be short, and copying tools trip over sockets.</summary>
/// <remarks>The outer folder is the user's and the inner one the server's, so other processes of the server's account stay out.</remarks>
internal static class SocketFolder
{
    public const int Port = 5432;

    private const string OuterPrefix = "indexledger-socket-";
    private const string InnerName = "pg";

    // Leaves room for our own names within the 103 bytes that every Unix allows a socket's path.
    private const int MaxTemporaryPathLength = 50;

    /// <summary>Keeps a killed server's address where it can, so that commands still running find the new server.</summary>
    public static string Create(ServerAccount account, string? abandoned)
    {
        var outer =
            abandoned is not null && OuterOf(abandoned) is { } earlier && TryReclaim(earlier)
                ? earlier
                : Path.Combine(TemporaryFolder(), OuterPrefix + Guid.NewGuid().ToString("N")[^12..]);
        PrivateFolder.Ensure(outer);
        var inner = Path.Combine(outer, InnerName);
        account.CreateFolder(inner);
        return inner;
    }

    public static void Remove(string path)
    {
        if (OuterOf(path) is { } outer && Directory.Exists(outer))
            Directory.Delete(outer, recursive: true);
    }

    public static bool Answers(string path)
    {
        try
        {
            using var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
            socket.Connect(new UnixDomainSocketEndPoint(Path.Combine(path, $".s.PGSQL.{Port}")));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private static string? OuterOf(string path) =>
        Path.GetDirectoryName(path) is { } outer
        && Path.GetFileName(outer).StartsWith(OuterPrefix, StringComparison.Ordinal)
            ? outer
            : null;

    private static bool TryReclaim(string outer)
    {
        if (new DirectoryInfo(outer) is not { Exists: true, LinkTarget: null })
            return false;

        try
        {
            PrivateFolder.Ensure(outer);
        }
        catch (UnauthorizedAccessException)
        {
            return false;
        }

        var inner = Path.Combine(outer, InnerName);
        if (Answers(inner))
            return false;
        // PostgreSQL would heed the socket's lock file if its pid had been reused.
        if (Directory.Exists(inner))
            Directory.Delete(inner, recursive: true);
        return true;
    }

    // Commas, colons and quotes mean something in PostgreSQL's and Npgsql's lists of hosts.
    private static string TemporaryFolder() =>
        Path.GetTempPath() is ['/', ..] and { Length: <= MaxTemporaryPathLength } path
        && path.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '/' or '_' or '-' or '.')
        && Directory.Exists(path)
            ? path
            : "/tmp";
}
