using System.Globalization;
using System.Text.RegularExpressions;

namespace IndexLedger.Database.Binaries;

/// <summary>A folder of PostgreSQL server programs that run on this machine.</summary>
internal sealed partial record PostgresBinaries(string Folder, int MajorVersion)
{
    public string Postgres => ProgramPath(Folder, "postgres");

    public string Initdb => ProgramPath(Folder, "initdb");

    public string PgCtl => ProgramPath(Folder, "pg_ctl");

    /// <summary>
    /// Null when the folder has no server, as with a client-only installation, or one that does not run.
    /// </summary>
    public static async Task<PostgresBinaries?> InspectAsync(string folder, CancellationToken cancellation)
    {
        string postgres = ProgramPath(folder, "postgres");
        if (!File.Exists(postgres) || !File.Exists(ProgramPath(folder, "initdb")))
            return null;

        var run = await ToolRun.OfAsync([postgres, "--version"], cancellation);
        var version = VersionPattern().Match(run.Output);
        if (!version.Success)
            return null;

        int major = int.Parse(version.Groups[1].Value, CultureInfo.InvariantCulture);
        return new PostgresBinaries(folder, major);
    }

    private static string ProgramPath(string folder, string name) =>
        Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name);

    [GeneratedRegex(@"\(PostgreSQL\) ([0-9]{1,3})")]
    private static partial Regex VersionPattern();
}
