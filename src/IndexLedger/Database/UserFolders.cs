namespace IndexLedger.Database;

/// <summary>The program's per-user folders. They need not exist yet.</summary>
internal static class UserFolders
{
    private const string ProgramName = "indexledger";

    public static string Data => Path.Combine(Locate(Environment.SpecialFolder.LocalApplicationData), ProgramName);

    public static string Cache
    {
        get
        {
            string? chosen = Environment.GetEnvironmentVariable("XDG_CACHE_HOME");
            if (chosen is not null && Path.IsPathFullyQualified(chosen))
                return Path.Combine(chosen, ProgramName);
            if (OperatingSystem.IsWindows())
                return Data + "-cache";

            var home = Locate(Environment.SpecialFolder.UserProfile);
            var caches = OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache";
            return Path.Combine(home, caches, ProgramName);
        }
    }

    // Without DoNotVerify, a folder that does not exist yet comes back as an empty string.
    private static string Locate(Environment.SpecialFolder folder) =>
        Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
}
