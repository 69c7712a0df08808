using IndexLedger.Database;

namespace IndexLedger.Tests.Database;

/// <summary>Short ways for tests to open, query and look at an embedded server.</summary>
internal static class Embedded
{
    public static Task<EmbeddedPostgres> OpenAsync(string dataFolder) =>
        EmbeddedPostgres.OpenAsync(dataFolder, _ => { }, Cancellation);

    public static async Task<string> FailureToOpenAsync(string dataFolder) =>
        (await Assert.ThrowsAsync<DatabaseUnavailableException>(() => OpenAsync(dataFolder))).Message;

    public static Task<object?> QueryAsync(this EmbeddedPostgres database, string sql) =>
        TestPostgres.RunAsync(database.ConnectionString, sql);

    public static PidFile? Postmaster(string dataFolder) => PidFile.Read(ClusterFolder.Prepare(dataFolder).PidFile);
}
