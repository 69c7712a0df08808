using System.Globalization;
using System.Text.RegularExpressions;

namespace IndexLedger.Database.Binaries;

/// <summary>A folder of PostgreSQL server programs that run on this machine.</summary>
internal sealed partial record PostgresBinaries(string Folder, int MajorVersion)
{
    public string Postgres => Program(Folder, "postgres");

    public string Initdb => Program(Folder, "initdb");

    public string PgCtl => Program(Folder, "pg_ctl");

    /// <summary>Null when the folder has no server, as with a client-only installation, or one that does not run.</summary>
    public static async Task<PostgresBinaries?> InspectAsync(string folder, CancellationToken cancellation)
    {
        if (!File.Exists(Program(folder, "postgres")) || !File.Exists(Program(folder, "initdb")))
            return null;

        var run = await ToolRun.OfAsync([Program(folder, "postgres"), "--version"], cancellation);
        return Version().Match(run.Output) is { Success: true } version
            ? new PostgresBinaries(folder, int.Parse(version.Groups[1].Value, CultureInfo.InvariantCulture))
            : null;
    }

    private static string Program(string folder, string name) =>
        Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name);

    [GeneratedRegex(@"\(PostgreSQL\) ([0-9]{1,3})")]
    private static partial Regex Version();
}
