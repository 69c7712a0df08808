using IndexLedger.Database;
using Npgsql;
using Testcontainers.PostgreSql;

[assembly: AssemblyFixture(typeof(TestPostgres))]

namespace IndexLedger.TestSupport;

/// <summary>One real PostgreSQL for a test project: in a container where Docker answers, and the embedded server otherwise.</summary>
public sealed class TestPostgres : IAsyncLifetime
{
    private readonly ScratchFolder folder = new();
    private IAsyncDisposable? server;
    private string connectionString = "";
    private int databases;

    public async ValueTask InitializeAsync()
    {
        if (await TryContainerAsync() is { } container)
        {
            (server, connectionString) = (container, container.GetConnectionString());
            return;
        }
        var embedded = await EmbeddedPostgres.OpenAsync(folder.Path, _ => { }, CancellationToken.None);
        (server, connectionString) = (embedded, embedded.ConnectionString);
    }

    /// <returns>The connection string of a new, empty database.</returns>
    public async Task<string> NewDatabaseAsync()
    {
        string name = $"test_{Interlocked.Increment(ref databases)}";
        await RunAsync(connectionString, $"create database {name}");
        // Many pools live at once in one test process, and must not use up the server's connections.
        return new NpgsqlConnectionStringBuilder(connectionString)
        {
            Database = name,
            ConnectionIdleLifetime = 2,
            ConnectionPruningInterval = 1,
        }.ConnectionString;
    }

    /// <summary>Runs SQL as the database's owner.</summary>
    /// <returns>The first cell of the result.</returns>
    public static async Task<object?> RunAsync(string database, string sql)
    {
        await using var connection = new NpgsqlConnection($"{database};Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (server is not null)
            await server.DisposeAsync();
        folder.Dispose();
    }

    private static async Task<PostgreSqlContainer?> TryContainerAsync()
    {
        PostgreSqlContainer container;
        try
        {
            container = new PostgreSqlBuilder("postgres:15-alpine").Build();
        }
        catch (Exception error)
            when (error is ArgumentException or DotNet.Testcontainers.Builders.DockerUnavailableException)
        {
            return null;
        }
        await container.StartAsync();
        return container;
    }
}
