namespace IndexLedger.Database.Binaries;

/// <summary>Where the platform's installers put PostgreSQL, and how to ask them for it.</summary>
internal static class InstalledPostgres
{
    /// <summary>Folders that may hold the server: those on PATH, then each installer's, newest version first.</summary>
    public static IEnumerable<string> ListFolders()
    {
        var installersFolders = ListLocations().SelectMany(ListBinFolders);
        return SearchPath.Folders.Concat(installersFolders).Distinct();
    }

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

    private static Location[] ListLocations()
    {
        if (OperatingSystem.IsWindows())
        {
            string programFiles = Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles);
            return [new Location(Path.Combine(programFiles, "PostgreSQL"), "*")];
        }

        if (OperatingSystem.IsMacOS())
        {
            return
            [
                new Location("/opt/homebrew/opt", "postgresql*"),
                new Location("/usr/local/opt", "postgresql*"),
                new Location("/Applications/Postgres.app/Contents/Versions", "*"),
            ];
        }

        return
        [
            new Location("/usr/lib/postgresql", "*"),
            new Location("/usr", "pgsql-*"),
            new Location("/usr/local", "pgsql"),
        ];
    }

    private static IEnumerable<string> ListBinFolders(Location location)
    {
        if (!Directory.Exists(location.Parent))
            return [];

        var installations = Directory.GetDirectories(location.Parent, location.Pattern);
        return installations.OrderDescending(StringComparer.Ordinal).Select(home => Path.Combine(home, "bin"));
    }

    /// <summary>Each folder in <paramref name="Parent"/> that matches the pattern is an installation.</summary>
    private sealed record Location(string Parent, string Pattern);
}
