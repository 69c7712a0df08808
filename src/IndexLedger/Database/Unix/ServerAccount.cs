namespace IndexLedger.Database.Unix;

/// <summary>
/// Who PostgreSQL runs as: the current user or, as it refuses root, <c>nobody</c> with leave to pass through root's
/// folders.
/// </summary>
internal sealed class ServerAccount
{
    private const uint Nobody = 65534;

    // The narrower one first. Containers by default grant only the second.
    private static readonly string[] Capabilities = ["dac_read_search", "dac_override"];

    /// <summary>What goes before a command to run it under this account.</summary>
    private readonly string[] launcher;

    private ServerAccount(string[] launcher) => this.launcher = launcher;

    private bool IsCurrentUser => launcher.Length == 0;

    public static async Task<ServerAccount> ChooseAsync(CancellationToken cancellation)
    {
        if (!Environment.IsPrivilegedProcess)
            return new ServerAccount(launcher: []);
        if (!OperatingSystem.IsLinux() || SearchPath.Find("setpriv") is not { } setpriv)
            throw CannotLeaveRoot("setpriv, from the Linux package util-linux, is not installed");

        var errors = "";
        foreach (var capability in Capabilities)
        {
            var account = new ServerAccount(BuildLauncher(setpriv, capability));
            var trial = await ToolRun.OfAsync(account.Command("true"), cancellation);
            if (trial.Succeeded)
                return account;
            errors = trial.Errors;
        }

        throw CannotLeaveRoot($"this system does not let root hand over to an unprivileged user ({errors})");
    }

    public string[] Command(params string[] command) => [.. launcher, .. command];

    /// <summary>Makes a folder that only the server can enter.</summary>
    public void CreateFolder(string path)
    {
        Directory.CreateDirectory(path);
        RestrictToOwner(path);
        if (!IsCurrentUser)
            Libc.ChangeOwner(path, Nobody);
    }

    /// <summary>Restores the owner and mode that PostgreSQL insists on, which copying a cluster changes.</summary>
    public async Task AdoptAsync(string cluster, CancellationToken cancellation)
    {
        RestrictToOwner(cluster);
        if (IsCurrentUser || Libc.Status(cluster)?.Owner == Nobody)
            return;

        string program = SearchPath.Find("chown") ?? "/bin/chown";
        var chown = await ToolRun.OfAsync([program, "-hR", $"{Nobody}:{Nobody}", cluster], cancellation);
        if (!chown.Succeeded)
            throw new IOException(chown.Errors);
    }

    private static void RestrictToOwner(string folder)
    {
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(folder, PrivateFolder.OwnerOnly);
    }

    // Without no_setuid_fixup, access(2) ignores the capability, and PostgreSQL finds its own files unreachable.
    private static string[] BuildLauncher(string setpriv, string capability) =>
        [
            setpriv,
            $"--reuid={Nobody}",
            $"--regid={Nobody}",
            "--clear-groups",
            "--no-new-privs",
            "--securebits=+no_setuid_fixup",
            $"--inh-caps=+{capability}",
            $"--ambient-caps=+{capability}",
            "--",
        ];

    private static DatabaseUnavailableException CannotLeaveRoot(string cause) =>
        new(
            $"PostgreSQL refuses to run as root, and {cause}. "
                + "Run the command as an ordinary user, or use your own server with --database."
        );
}
