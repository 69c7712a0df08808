using System.Runtime.InteropServices;
using IndexLedger.Database;
using Npgsql;

namespace IndexLedger.Benchmarks;

/// <summary>What every job shares: one embedded PostgreSQL, the published programs, a scratch folder, and the table of results.</summary>
internal sealed class Bench(DirectoryInfo folder, EmbeddedPostgres server) : IAsyncDisposable
{
    private int databases;

    public static string Repository { get; } = FindRepository(new(AppContext.BaseDirectory));

    public string Program => Path.Combine(folder.FullName, "IndexLedger", "indexledger");

    public string BareProgram => Path.Combine(folder.FullName, "IndexLedger.Baseline", "IndexLedger.Baseline");

    /// <summary>Kept from the middle size, for the largest to be held against.</summary>
    public double? MiddleSecondsPerPrice { get; set; }

    public static async Task<Bench> StartAsync()
    {
        var folder = Directory.CreateTempSubdirectory("indexledger-benchmark-");
        foreach (string project in (string[])["src/IndexLedger", "tests/IndexLedger.Baseline"])
        {
            await Processes.RunAsync(
                "dotnet",
                "publish",
                Path.Combine(Repository, project),
                "--use-current-runtime",
                "--no-self-contained",
                "-p:PublishReadyToRun=true",
                "-p:RunAnalyzers=false",
                "--output",
                Path.Combine(folder.FullName, Path.GetFileName(project))
            );
        }
        var bench = new Bench(
            folder,
            await EmbeddedPostgres.OpenAsync(Path.Combine(folder.FullName, "data"), _ => { }, default)
        );
        Console.WriteLine(
            $"{Environment.ProcessorCount} cores, {RuntimeInformation.FrameworkDescription}, PostgreSQL {await ScalarAsync(await bench.NewDatabaseAsync(), "show server_version")}\n"
        );
        Console.WriteLine("| Job | Size | Measured | Baseline | Ratio | Target | Met |\n|---|---|--:|--:|--:|--:|---|");
        return bench;
    }

    /// <param name="most">The highest ratio that meets the target; null where this size has none.</param>
    public static void Report(string job, object size, Figure measured, Figure baseline, double? most)
    {
        double ratio = measured.Value / baseline.Value;
        Console.WriteLine(
            $"| {job} | {size} | {measured} | {baseline} | {ratio:0.00} | {most:≤ 0.##} | {(most is null ? "" : ratio <= most ? "yes" : "**no**")} |"
        );
    }

    public static async Task<object?> ScalarAsync(string database, string sql)
    {
        await using var connection = new NpgsqlConnection($"{database};Pooling=false;Command Timeout=0");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    public static Task<Ended> PsqlAsync(string database, string command)
    {
        var parts = new NpgsqlConnectionStringBuilder(database);
        return Processes.RunAsync(
            "psql",
            "--no-psqlrc",
            $"--host={parts.Host}",
            $"--port={parts.Port}",
            $"--username={parts.Username}",
            $"--dbname={parts.Database}",
            "--command",
            command
        );
    }

    public string NewFolder() => folder.CreateSubdirectory($"{Guid.NewGuid():N}").FullName;

    public async Task<string> NewDatabaseAsync()
    {
        await ScalarAsync(server.ConnectionString, $"create database bench_{++databases}");
        return new NpgsqlConnectionStringBuilder(server.ConnectionString)
        {
            Database = $"bench_{databases}",
        }.ConnectionString;
    }

    /// <summary>So that no job pays for the writes of the one before.</summary>
    public async Task SettleAsync()
    {
        GC.Collect();
        await ScalarAsync(server.ConnectionString, "checkpoint");
    }

    public Task DropAsync(string database) =>
        ScalarAsync(
            server.ConnectionString,
            $"drop database {new NpgsqlConnectionStringBuilder(database).Database} with (force)"
        );

    public async ValueTask DisposeAsync()
    {
        await server.DisposeAsync();
        folder.Delete(recursive: true);
    }

    private static string FindRepository(DirectoryInfo? folder) =>
        folder is null ? Environment.CurrentDirectory
        : folder.EnumerateFiles("IndexLedger.sln").Any() ? folder.FullName
        : FindRepository(folder.Parent);
}
