using DotNet.Testcontainers.Builders;
using IndexLedger.Database;
using Npgsql;
using Testcontainers.PostgreSql;

[assembly: AssemblyFixture(typeof(TestPostgres))]

namespace IndexLedger.TestSupport;

/// <summary>
/// One real PostgreSQL for a test project: in a container where Docker answers, and the embedded server otherwise.
/// It would not survive a crash, so a test that kills or restarts a server starts one of its own.
/// </summary>
public sealed class TestPostgres : IAsyncLifetime
{
    private const string LedgerTemplate = "empty_ledger";
    private const int FirstVersionWithCopyStrategies = 15;

    // Nothing here outlives the run, so nothing need reach the disk or be tidied.
    private static readonly string[] SettingsTurnedOff =
    [
        "fsync",
        "synchronous_commit",
        "full_page_writes",
        "autovacuum",
    ];

    // A durable host that stops would open a connection for each of its twenty queues at once, and each connection
    // costs the server a process. Otherwise the product needs a few, and more where it calculates on more cores.
    public static readonly int PoolSize = 3 + Environment.ProcessorCount;

    private readonly ScratchFolder folder = new();
    private readonly Lazy<Task> ledgerTemplate;
    private IAsyncDisposable? server;
    private string serverConnection = "";
    private string copyStrategy = "";
    private int databaseCount;

    public TestPostgres() => ledgerTemplate = new Lazy<Task>(SetUpLedgerTemplateAsync);

    /// <summary>Runs SQL as the database's owner, on a connection of its own.</summary>
    /// <returns>The first cell of the result.</returns>
    public static Task<object?> RunAsync(string database, string sql) =>
        RunPooledAsync($"{database};Pooling=false", sql);

    /// <summary>As <see cref="RunAsync"/>, but on a pooled connection, for what is asked again and again.</summary>
    public static async Task<object?> RunPooledAsync(string database, string sql)
    {
        await using var connection = new NpgsqlConnection(database);
        await connection.OpenAsync(Cancellation);
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync(Cancellation);
    }

    public async ValueTask InitializeAsync()
    {
        await StartServerAsync();
        foreach (string setting in SettingsTurnedOff)
            await RunAsync(serverConnection, $"alter system set {setting} = off");
        await RunAsync(serverConnection, "select pg_reload_conf()");

        // Copying files takes a quarter of the time of the newer default, which logs every page.
        object? version = await RunAsync(serverConnection, "select current_setting('server_version_num')::int / 10000");
        if (version is >= FirstVersionWithCopyStrategies)
            copyStrategy = "strategy file_copy";
    }

    /// <returns>The connection string of a new database with nothing in it.</returns>
    public Task<string> NewDatabaseAsync() => CopyAsync("template1");

    /// <returns>The connection string of a new database with the ledger's tables and no events.</returns>
    public async Task<string> NewLedgerDatabaseAsync()
    {
        await ledgerTemplate.Value;
        return await CopyAsync(LedgerTemplate);
    }

    public async ValueTask DisposeAsync()
    {
        if (server is not null)
            await server.DisposeAsync();
        folder.Dispose();
    }

    private static PostgreSqlContainer? BuildContainerIfDockerAnswers()
    {
        try
        {
            return new PostgreSqlBuilder("postgres:15-alpine").Build();
        }
        catch (Exception error) when (error is ArgumentException or DockerUnavailableException)
        {
            return null;
        }
    }

    private async Task StartServerAsync()
    {
        if (BuildContainerIfDockerAnswers() is { } container)
        {
            await container.StartAsync();
            server = container;
            serverConnection = container.GetConnectionString();
            return;
        }

        var embedded = await EmbeddedPostgres.OpenAsync(folder.Path, _ => { }, CancellationToken.None);
        server = embedded;
        serverConnection = embedded.ConnectionString;
    }

    /// <summary>The product sets the template up, as it does any empty database.</summary>
    private async Task SetUpLedgerTemplateAsync()
    {
        await RunAsync(serverConnection, $"create database {LedgerTemplate}");
        // A database cannot be copied while a pool holds a connection to it.
        var unpooled = new NpgsqlConnectionStringBuilder(serverConnection)
        {
            Database = LedgerTemplate,
            Pooling = false,
        };
        await using var ledger = await TestLedger.OpenAsync(unpooled.ConnectionString);
    }

    private async Task<string> CopyAsync(string template)
    {
        int number = Interlocked.Increment(ref databaseCount);
        string name = $"test_{number}";
        await RunPooledAsync(serverConnection, $"create database {name} template {template} {copyStrategy}");

        // Many pools live at once in one test process, and must not use up the server's connections.
        return new NpgsqlConnectionStringBuilder(serverConnection)
        {
            Database = name,
            MaxPoolSize = PoolSize,
            ConnectionIdleLifetime = 10,
            ConnectionPruningInterval = 1,
        }.ConnectionString;
    }
}
