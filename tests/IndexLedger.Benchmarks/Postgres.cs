using Npgsql;

namespace IndexLedger.Benchmarks;

/// <summary>Plain SQL and <c>psql</c>, for set-up and for baselines. A database is its connection string.</summary>
internal static class Postgres
{
    public static async Task<object?> ScalarAsync(string database, string sql)
    {
        await using var connection = new NpgsqlConnection($"{database};Pooling=false;Command Timeout=0");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    public static async Task<string> CreateDatabaseAsync(string server, string name)
    {
        await ScalarAsync(server, $"create database {name}");
        return new NpgsqlConnectionStringBuilder(server) { Database = name }.ConnectionString;
    }

    public static Task DropDatabaseAsync(string server, string database)
    {
        string? name = new NpgsqlConnectionStringBuilder(database).Database;
        return ScalarAsync(server, $"drop database {name} with (force)");
    }

    /// <summary>What a table takes on disk, with its indices.</summary>
    public static async Task<Figure> TableSizeAsync(string database, string table)
    {
        object? bytes = await ScalarAsync(database, $"select pg_total_relation_size('{table}')");
        return Figure.Bytes(Convert.ToDouble(bytes));
    }

    public static async Task<Figure> TimePsqlAsync(string database, string command)
    {
        var parts = new NpgsqlConnectionStringBuilder(database);
        var run = await Processes.RunAsync(
            "psql",
            "--no-psqlrc",
            $"--host={parts.Host}",
            $"--port={parts.Port}",
            $"--username={parts.Username}",
            $"--dbname={parts.Database}",
            "--command",
            command
        );
        return run.Time;
    }
}
