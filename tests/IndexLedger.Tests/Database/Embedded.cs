using IndexLedger.Database;
using Npgsql;

namespace IndexLedger.Tests.Database;

/// <summary>Short ways for tests to open, query and look at an embedded server.</summary>
internal static class Embedded
{
    public static Task<EmbeddedPostgres> OpenAsync(string dataFolder) =>
        EmbeddedPostgres.OpenAsync(dataFolder, _ => { }, Cancellation);

    public static async Task<string> FailureToOpenAsync(string dataFolder) =>
        (await Assert.ThrowsAsync<DatabaseUnavailableException>(() => OpenAsync(dataFolder))).Message;

    public static async Task<object?> QueryAsync(this EmbeddedPostgres database, string sql)
    {
        await using var connection = new NpgsqlConnection(database.ConnectionString + ";Pooling=false");
        await connection.OpenAsync(Cancellation);
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync(Cancellation);
    }

    public static PidFile? Postmaster(string dataFolder) => PidFile.Read(ClusterFolder.Prepare(dataFolder).PidFile);
}
