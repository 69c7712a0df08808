namespace IndexLedger.Database.Binaries;

/// <summary>Where the platform's installers put PostgreSQL, and how to ask them for it.</summary>
internal static class InstalledPostgres
{
    /// <summary>Folders that may hold the server: those on PATH, then each installer's, newest version first.</summary>
    public static IEnumerable<string> Folders() =>
        SearchPath.Folders.Concat(Locations().SelectMany(BinFolders)).Distinct();

    public static string InstallCommand(int? requiredMajor)
    {
        var major = requiredMajor ?? NpmPackage.MajorVersion;
        if (OperatingSystem.IsWindows())
            return $"winget install PostgreSQL.PostgreSQL.{major}";
        if (OperatingSystem.IsMacOS())
            return $"brew install postgresql@{major}";
        if (File.Exists("/etc/alpine-release"))
            return $"apk add postgresql{requiredMajor}";
        if (File.Exists("/etc/redhat-release"))
            return $"sudo dnf install postgresql{requiredMajor}-server";
        return requiredMajor is null ? "sudo apt install postgresql" : $"sudo apt install postgresql-{major}";
    }

    private static (string Parent, string Pattern)[] Locations()
    {
        if (OperatingSystem.IsWindows())
        {
            return
            [
                (Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles), "PostgreSQL"), "*"),
            ];
        }

        if (OperatingSystem.IsMacOS())
        {
            return
            [
                ("/opt/homebrew/opt", "postgresql*"),
                ("/usr/local/opt", "postgresql*"),
                ("/Applications/Postgres.app/Contents/Versions", "*"),
            ];
        }

        return [("/usr/lib/postgresql", "*"), ("/usr", "pgsql-*"), ("/usr/local", "pgsql")];
    }

    private static IEnumerable<string> BinFolders((string Parent, string Pattern) location) =>
        Directory.Exists(location.Parent)
            ? Directory
                .GetDirectories(location.Parent, location.Pattern)
                .OrderDescending(StringComparer.Ordinal)
                .Select(home => Path.Combine(home, "bin"))
            : [];
}
