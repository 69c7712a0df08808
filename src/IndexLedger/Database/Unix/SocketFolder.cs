using System.Net.Sockets;

namespace IndexLedger.Database.Unix;

/// <summary>
/// The server's socket lives in a private temporary folder: its path must be short, and copying tools trip over
/// sockets.
/// </summary>
/// <remarks>
/// The outer folder is the user's and the inner one the server's, so other processes of the server's account stay out.
/// </remarks>
internal static class SocketFolder
{
    public const int Port = 5432;

    private const string OuterPrefix = "indexledger-socket-";
    private const string InnerName = "pg";
    private const int RandomNameLength = 12;

    // Leaves room for our own names within the 103 bytes that every Unix allows a socket's path.
    private const int MaxTemporaryPathLength = 50;

    /// <summary>
    /// Keeps a killed server's address where it can, so that commands still running find the new server.
    /// </summary>
    public static string Create(ServerAccount account, string? abandoned)
    {
        var earlier = abandoned is null ? null : FindOuter(abandoned);
        var outer = earlier is not null && TryReclaim(earlier) ? earlier : ChooseNewOuter();
        PrivateFolder.Ensure(outer);
        var inner = Path.Combine(outer, InnerName);
        account.CreateFolder(inner);
        return inner;
    }

    public static void Remove(string path)
    {
        if (FindOuter(path) is { } outer && Directory.Exists(outer))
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

    /// <summary>Null where the socket's folder is not one that this program made.</summary>
    private static string? FindOuter(string path)
    {
        string? outer = Path.GetDirectoryName(path);
        bool isOurs = outer is not null && Path.GetFileName(outer).StartsWith(OuterPrefix, StringComparison.Ordinal);
        return isOurs ? outer : null;
    }

    private static string ChooseNewOuter()
    {
        string randomName = Guid.NewGuid().ToString("N")[^RandomNameLength..];
        return Path.Combine(ChooseTemporaryFolder(), OuterPrefix + randomName);
    }

    private static bool TryReclaim(string outer)
    {
        var folder = new DirectoryInfo(outer);
        if (!folder.Exists || folder.LinkTarget is not null)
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

    private static string ChooseTemporaryFolder()
    {
        string path = Path.GetTempPath();
        bool isShortAndAbsolute = path.StartsWith('/') && path.Length <= MaxTemporaryPathLength;
        // Commas, colons and quotes mean something in PostgreSQL's and Npgsql's lists of hosts.
        bool isPlain = path.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '/' or '_' or '-' or '.');
        return isShortAndAbsolute && isPlain && Directory.Exists(path) ? path : "/tmp";
    }
}
