using System.Globalization;

namespace IndexLedger.Database.Unix;

/// <summary>
/// Tells a folder's server processes from all others, since a pid alone may have been reused or copied.
/// </summary>
internal sealed class ServerProcesses(ClusterFolder folder)
{
    /// <summary>Whether the postmaster, a backend or initdb still lives. They all inherit the server lock.</summary>
    public bool AnyAlive => FileLock.IsHeld(folder.ServerLock);

    private string Name => File.Exists(folder.ServerName) ? File.ReadAllText(folder.ServerName) : "unnamed";

    private string NameOption => $"--cluster_name={Name}";

    /// <summary>
    /// Picks the next server's name, which PostgreSQL puts in its process titles. Returns the option that sets it.
    /// </summary>
    public string ChooseNewName()
    {
        File.WriteAllText(folder.ServerName, $"indexledger-{Guid.NewGuid():N}");
        return NameOption;
    }

    /// <summary>
    /// Meaningful only while <see cref="AnyAlive"/>: a copied folder has its original's name and pid.
    /// </summary>
    public bool IsPostmaster(int pid) =>
        OperatingSystem.IsLinux()
            ? ReadCommandLine($"/proc/{pid}").Contains(NameOption, StringComparison.Ordinal)
            : Libc.kill(pid, Libc.NoSignal) == 0;

    /// <summary>
    /// Whether a process works in this very cluster, such as a server that someone started with pg_ctl.
    /// </summary>
    public bool WorksInCluster(int pid)
    {
        if (!OperatingSystem.IsLinux())
            return false;
        if (Libc.Status($"/proc/{pid}/cwd") is not { } workingFolder || Libc.Status(folder.Cluster) is not { } cluster)
            return false;
        return workingFolder.Device == cluster.Device && workingFolder.Inode == cluster.Inode;
    }

    /// <summary>
    /// A busy backend outlives a killed postmaster until its query ends, and no new server may start beside it.
    /// </summary>
    public void KillLeftovers()
    {
        if (!OperatingSystem.IsLinux())
            return;

        var title = $"postgres: {Name}: ";
        foreach (var process in Directory.EnumerateDirectories("/proc"))
        {
            bool isProcess = int.TryParse(Path.GetFileName(process), CultureInfo.InvariantCulture, out var pid);
            if (isProcess && ReadCommandLine(process).StartsWith(title, StringComparison.Ordinal))
                _ = Libc.kill(pid, Libc.SigKill);
        }
    }

    private static string ReadCommandLine(string process)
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
