namespace IndexLedger.Database;

/// <summary>The program's per-user folders. They need not exist yet.</summary>
internal static class UserFolders
{
    private const string ProgramName = "indexledger";

    public static string Data => Path.Combine(Special(Environment.SpecialFolder.LocalApplicationData), ProgramName);

    public static string Cache
    {
        get
        {
            if (Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { } chosen && Path.IsPathFullyQualified(chosen))
                return Path.Combine(chosen, ProgramName);
            if (OperatingSystem.IsWindows())
                return Data + "-cache";

            var home = Special(Environment.SpecialFolder.UserProfile);
            return Path.Combine(home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache", ProgramName);
        }
    }

    // Without DoNotVerify, a folder that does not exist yet comes back as an empty string.
    private static string Special(Environment.SpecialFolder folder) =>
        Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
}
