using System.Globalization;

namespace IndexLedger.Database.Unix;

/// <summary>Tells a folder's server processes from all others, since a pid alone may have been reused or copied.</summary>
internal sealed class ServerProcesses(ClusterFolder folder)
{
    /// <summary>Whether the postmaster, a backend or initdb still lives. They all inherit the server lock.</summary>
    public bool AnyAlive => FileLock.IsHeld(folder.ServerLock);

    private string Name => File.Exists(folder.ServerName) ? File.ReadAllText(folder.ServerName) : "unnamed";

    /// <summary>Picks the next server's name, which PostgreSQL puts in its process titles. Returns the option that sets it.</summary>
    public string NewNameOption()
    {
        File.WriteAllText(folder.ServerName, $"indexledger-{Guid.NewGuid():N}");
        return NameOption();
    }

    /// <summary>Meaningful only while <see cref="AnyAlive"/>: a copied folder has its original's name and pid.</summary>
    public bool IsPostmaster(int pid) =>
        OperatingSystem.IsLinux()
            ? CommandLine($"/proc/{pid}").Contains(NameOption(), StringComparison.Ordinal)
            : Libc.kill(pid, 0) == 0;

    /// <summary>Whether a process works in this very cluster, such as a server that someone started with pg_ctl.</summary>
    public bool WorksInCluster(int pid) =>
        OperatingSystem.IsLinux()
        && Libc.Status($"/proc/{pid}/cwd") is { } workingFolder
        && Libc.Status(folder.Cluster) is { } cluster
        && (workingFolder.Device, workingFolder.Inode) == (cluster.Device, cluster.Inode);

    /// <summary>A busy backend outlives a killed postmaster until its query ends, and no new server may start beside it.</summary>
    public void KillLeftovers()
    {
        if (!OperatingSystem.IsLinux())
            return;

        var title = $"postgres: {Name}: ";
        foreach (var process in Directory.EnumerateDirectories("/proc"))
        {
            if (
                int.TryParse(Path.GetFileName(process), CultureInfo.InvariantCulture, out var pid)
                && CommandLine(process).StartsWith(title, StringComparison.Ordinal)
            )
            {
                _ = Libc.kill(pid, Libc.SigKill);
            }
        }
    }

    private string NameOption() => $"--cluster_name={Name}";

    private static string CommandLine(string process)
    {
        try
        {
            return File.ReadAllText(Path.Combine(process, "cmdline"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
