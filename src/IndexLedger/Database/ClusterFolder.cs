using System.Globalization;
using System.Text;

namespace IndexLedger.Database;

/// <summary>The layout of the private <c>postgres</c> folder inside a data folder.</summary>
internal sealed class ClusterFolder
{
    // PostgreSQL cuts paths at 1,024 bytes and appends names of its own.
    private const int MaxPathBytes = 900;
    private const int QuotedLogLines = 6;

    private ClusterFolder(string root) => Root = root;

    public string Root { get; }

    /// <summary>PostgreSQL's data directory. It exists only once it is complete.</summary>
    public string Cluster => Path.Combine(Root, "cluster");

    /// <summary>Where initdb works, so that a kill leaves nothing that looks like a cluster.</summary>
    public string UnfinishedCluster => Path.Combine(Root, "cluster.unfinished");

    /// <summary>Held exclusively while a command joins, starts, leaves or stops the server.</summary>
    public string GateLock => Path.Combine(Root, "gate.lock");

    /// <summary>Shared by every command that uses the server.</summary>
    public string UsersLock => Path.Combine(Root, "users.lock");

    /// <summary>Shared by the server's own processes, on Unix.</summary>
    public string ServerLock => Path.Combine(Root, "server.lock");

    /// <summary>Holds the random name in the titles of the latest server's processes, on Unix.</summary>
    public string ServerName => Path.Combine(Root, "server.name");

    /// <summary>Holds the superuser's password, on Windows.</summary>
    public string Password => Path.Combine(Root, "password");

    public string Log => Path.Combine(Root, "server.log");

    public string PidFile => Path.Combine(Cluster, "postmaster.pid");

    public static ClusterFolder Prepare(string dataFolder)
    {
        if (string.IsNullOrWhiteSpace(dataFolder) || dataFolder.AsSpan().ContainsAny('\n', '\r', '\0'))
        {
            throw new DatabaseUnavailableException(
                "The data folder's name is empty or holds a line break. Give --data another folder."
            );
        }

        var root = Path.Combine(Path.GetFullPath(dataFolder), "postgres");
        if (Encoding.UTF8.GetByteCount(root) > MaxPathBytes)
        {
            throw new DatabaseUnavailableException(
                $"The data folder's path is too long for PostgreSQL (about {MaxPathBytes} bytes at most). "
                    + "Give --data a shorter path; a symbolic link will do."
            );
        }

        PrivateFolder.Ensure(root);
        return new ClusterFolder(root);
    }

    /// <summary>The major version of PostgreSQL that made the cluster, or null when there is no cluster yet.</summary>
    public int? ReadMajorVersion()
    {
        if (!Directory.Exists(Cluster))
            return null;

        var file = Path.Combine(Cluster, "PG_VERSION");
        if (File.Exists(file) && int.TryParse(File.ReadAllText(file), CultureInfo.InvariantCulture, out var major))
            return major;

        throw new DatabaseUnavailableException(
            $"The database is damaged: {file} is missing or unreadable. "
                + "Restore the data folder from a copy, or give --data another folder."
        );
    }

    public void DiscardUnfinishedCluster()
    {
        if (Directory.Exists(UnfinishedCluster))
            Directory.Delete(UnfinishedCluster, recursive: true);
    }

    /// <summary>Empties the log and keeps the previous one, which explains a crash.</summary>
    public void StartNewLog()
    {
        if (File.Exists(Log))
            File.Move(Log, Log + ".previous", overwrite: true);
        File.WriteAllText(Log, "");
    }

    /// <summary>Reports a failed step with the end of the log.</summary>
    public DatabaseUnavailableException DescribeFailure(string step)
    {
        string logTail = string.Join("\n  ", ReadLogLines().TakeLast(QuotedLogLines));
        return new DatabaseUnavailableException(
            $"The embedded PostgreSQL failed to {step}. Its log, {Log}, ends:\n  {logTail}\n"
                + "Put right what it reports, or use your own server with --database."
        );
    }

    private string[] ReadLogLines()
    {
        using var file = new FileStream(Log, FileMode.OpenOrCreate, FileAccess.Read, FileShare.ReadWrite);
        using var reader = new StreamReader(file);
        return reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
    }
}
