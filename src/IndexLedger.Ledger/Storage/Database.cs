using System.Data;
using System.Data.Common;
using System.Runtime.CompilerServices;
using Npgsql;

namespace IndexLedger.Ledger.Storage;

/// <summary>Connections for reading. They bypass Marten, whose start-up would be most of a query's time.</summary>
internal sealed class Database(string connectionString) : IDisposable
{
    // Reads use built-in types only and leave no state behind, so neither the server's types nor a reset is needed.
    private readonly NpgsqlDataSource connections = new NpgsqlSlimDataSourceBuilder(
        new NpgsqlConnectionStringBuilder(connectionString)
        {
            NoResetOnClose = true,
            CommandTimeout = Sql.TimeoutSeconds,
            ReadBufferSize = 1 << 18,
        }.ConnectionString
    ).EnableArrays().EnableTransportSecurity().EnableIntegratedSecurity().ConfigureTypeLoading(types => types.EnableTypeLoading(false)).Build();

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
        await using var reader = await StartAsync(command, connection, cancellation);
        while (await reader.ReadAsync(cancellation))
            yield return read(reader);
    }

    /// <summary>A pooled connection may have died with a restart of the server. A read changes nothing, so it is tried once more on a new one.</summary>
    private async Task<DbDataReader> StartAsync(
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

    /// <summary>The first cell; 0 where there is no row.</summary>
    public ValueTask<long> NumberAsync(string sql, object[] values, CancellationToken cancellation) =>
        Rows(sql, values, row => row.GetInt64(0), cancellation).FirstOrDefaultAsync(cancellation);

    public void Dispose() => connections.Dispose();
}
