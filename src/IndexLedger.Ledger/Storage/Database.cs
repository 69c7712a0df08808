using System.Data;
using System.Data.Common;
using System.Runtime.CompilerServices;
using System.Text.Json;
using IndexLedger.Ledger.Events;
using Npgsql;

namespace IndexLedger.Ledger.Storage;

/// <summary>Connections for reading. They bypass Marten, whose start-up would be most of a query's time.</summary>
internal sealed class Database(string connectionString) : IDisposable
{
    private const int ReadBufferBytes = 256 * 1024;

    private readonly NpgsqlDataSource connections = BuildDataSource(connectionString);

    public async IAsyncEnumerable<T> Rows<T>(
        string sql,
        object[] values,
        Func<DbDataReader, T> read,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        await using var connection = await connections.OpenConnectionAsync(cancellation);
        await using var command = Sql.Command(sql, values);
        command.Connection = connection;
        await using var reader = await ExecuteAsync(command, connection, cancellation);
        while (await reader.ReadAsync(cancellation))
            yield return read(reader);
    }

    /// <summary>The first cell; 0 where there is no row.</summary>
    public ValueTask<long> NumberAsync(string sql, object[] values, CancellationToken cancellation) =>
        Rows(sql, values, row => row.GetInt64(0), cancellation).FirstOrDefaultAsync(cancellation);

    /// <param name="clauses">SQL from <c>where</c> on. A document's JSON is in the column <c>data</c>.</param>
    public IAsyncEnumerable<T> Documents<T>(string clauses, object[] values, CancellationToken cancellation) =>
        Rows($"select data from {Sql.TableOf(typeof(T))} {clauses}", values, ReadDocument<T>, cancellation);

    public void Dispose() => connections.Dispose();

    // Reads use built-in types only and leave no state behind, so neither the server's types nor a reset is needed.
    private static NpgsqlDataSource BuildDataSource(string connectionString)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString)
        {
            NoResetOnClose = true,
            CommandTimeout = Sql.TimeoutSeconds,
            ReadBufferSize = ReadBufferBytes,
        };
        return new NpgsqlSlimDataSourceBuilder(settings.ConnectionString)
            .EnableArrays()
            .EnableTransportSecurity()
            .EnableIntegratedSecurity()
            .ConfigureTypeLoading(types => types.EnableTypeLoading(false))
            .Build();
    }

    private static T ReadDocument<T>(DbDataReader row) =>
        JsonSerializer.Deserialize<T>(row.GetFieldValue<byte[]>(0), LedgerJson.Options)
        ?? throw new JsonException("A document is empty.");

    /// <summary>
    /// A pooled connection may have died with a restart of the server. A read changes nothing, so it is tried once
    /// more on a new one.
    /// </summary>
    private async Task<DbDataReader> ExecuteAsync(
        DbCommand command,
        NpgsqlConnection connection,
        CancellationToken cancellation
    )
    {
        try
        {
            return await command.ExecuteReaderAsync(cancellation);
        }
        catch (NpgsqlException error)
            when (connection.FullState == ConnectionState.Broken && error.InnerException is not TimeoutException)
        {
            connections.Clear();
            await connection.OpenAsync(cancellation);
            return await command.ExecuteReaderAsync(cancellation);
        }
    }
}
