using Npgsql;

namespace IndexLedger.Database;

/// <summary>How the embedded cluster is made, tuned and connected to.</summary>
internal static class ClusterSettings
{
    public const string Superuser = "indexledger";

    private const string Notice = "# Rewritten at every start. Change settings with ALTER SYSTEM.";

    // Bulk appends should seldom force a checkpoint. Durability settings keep their safe defaults.
    private const string Tuning = """
        fsync = on
        max_connections = 200
        shared_buffers = 256MB
        work_mem = 16MB
        max_wal_size = 2GB
        checkpoint_timeout = 15min
        jit = off
        timezone = 'UTC'
        log_timezone = 'UTC'
        log_checkpoints = off
        """;

    public static string[] InitdbArguments(ClusterFolder folder) =>
        [
            "--pgdata",
            folder.UnfinishedCluster,
            "--username",
            Superuser,
            "--encoding=UTF8",
            "--locale=C",
            "--auth=reject",
            "--data-checksums",
            "--no-instructions",
        ];

    public static string FirstTimeMessage(ClusterFolder folder) =>
        $"Setting up a new database in {Path.GetDirectoryName(folder.Root)}";

    /// <summary>
    /// Written at every start, so that the settings follow the program's version and the folder's current owner.
    /// </summary>
    public static void Write(ClusterFolder folder, string platformSettings, string accessRule, string userMap = "")
    {
        File.WriteAllLines(Path.Combine(folder.Cluster, "postgresql.conf"), [Notice, Tuning, platformSettings]);
        File.WriteAllLines(Path.Combine(folder.Cluster, "pg_hba.conf"), [Notice, accessRule]);
        File.WriteAllLines(Path.Combine(folder.Cluster, "pg_ident.conf"), [Notice, userMap]);
    }

    public static string ConnectionString(string host, int port, string? password = null) =>
        new NpgsqlConnectionStringBuilder
        {
            Host = host,
            Port = port,
            Username = Superuser,
            Password = password,
            Database = "postgres",
            // Said outright, or a PGSSLMODE meant for another server would apply.
            SslMode = SslMode.Disable,
        }.ConnectionString;
}
