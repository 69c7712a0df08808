using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using JasperFx;
using JasperFx.Events;
using JasperFx.Events.Projections;
using Marten;
using Marten.Events;
using Weasel.Core;
using Weasel.Postgresql.Connections;
using static IndexLedger.Ledger.Storage.Sql;

namespace IndexLedger.Ledger.Storage;

/// <summary>Marten's configuration, and the set-up and migration of a database.</summary>
public static class LedgerSchema
{
    /// <summary>The version of the stored format. A ledger of a later one is refused.</summary>
    public const int Format = 2;

    /// <summary>The format is kept in the event table's comment, after these words.</summary>
    private const string FormatComment = "IndexLedger format ";

    private const int GuardCount = 2;

    private const string CreateGuards = $"""
        create or replace function {Schema}.forbid_change() returns trigger language plpgsql as $$ begin
            raise exception 'The ledger is append-only: % is refused. Record a correction instead.', tg_op; end $$;
        drop trigger if exists forbid_change on {EventTable};
        create trigger forbid_change before update or delete or truncate on {EventTable}
            for each statement execute function {Schema}.forbid_change();

        -- After a failed save Marten fills the numbers that it drew, outside the write lock. The next writer uses them.
        create or replace function {Schema}.drop_row() returns trigger language plpgsql as $$ begin return null; end $$;
        drop trigger if exists drop_tombstones on {EventTable};
        create trigger drop_tombstones before insert on {EventTable}
            for each row when (new.type = 'tombstone') execute function {Schema}.drop_row();
        """;

    private const string CreateClaimCheck = $"""
        create or replace function {RequireClaim}(claim text) returns void language plpgsql as $$ begin
            if pg_xact_status(claim::xid8) <> 'in progress' then
                raise exception 'The request lost its claim on its key' using errcode = 'transaction_rollback';
            end if; end $$;
        """;

    // PostgreSQL's default compression is several times slower. Not every server is built with this one.
    private const string UseLz4 = $"""
        do $$ begin alter table {EventTable} alter data set compression lz4, alter bdata set compression lz4;
            exception when feature_not_supported then null; end $$;
        """;

    private static readonly (string Name, string Definition)[] EventIndexes =
    [
        ("streams_by_name", $"{StreamTable} (id collate \"C\")"),
        ("events_by_time", $"{EventTable} (\"timestamp\")"),
        ("transactions", $"{EventTable} (seq_id) where {EndsTransaction}"),
    ];

    // Lazy, so that a command which only reads loads neither library.
    private static readonly Lazy<TableVersions> CurrentTables = new(DescribeTables);

    private static IEnumerable<DocumentIndex> DocumentIndexes =>
        IDocumentFeature.All.SelectMany(feature => feature.SqlIndexes);

    public static void Configure(StoreOptions options, string connectionString)
    {
        options.DataSourceFactory(new DefaultNpgsqlDataSourceFactory(Connections.ForWriting));
        options.Connection(connectionString);
        options.DatabaseSchemaName = Schema;
        options.AutoCreateSchemaObjects = AutoCreate.None;
        options.DisableNpgsqlLogging = true;
        options.CommandTimeout = TimeoutSeconds;
        // Marten would try a failed commit again in a new transaction, which no longer holds the write lock.
        options.ConfigureWritePolly(_ => { });
        options.UseSystemTextJsonForSerialization(EnumStorage.AsString, Casing.SnakeCase, json =>
            LedgerJson.Configure(json)
        );

        ConfigureEvents(options.Events);
        KeepOwnIndexes(options);
        options.RegisterDocumentTypes(IDocumentFeature.All.SelectMany(feature => feature.Documents));
        foreach (var projection in IDocumentFeature.AllProjections)
            options.Projections.Add(new MartenProjection(projection), ProjectionLifecycle.Inline, projectionName: null);
    }

    /// <summary>
    /// Sets up an empty database. Before a write, it also migrates tables and puts back guards that were switched off.
    /// </summary>
    /// <param name="setUpMessaging">Creates or migrates Wolverine's tables.</param>
    /// <param name="restoreGuards">
    /// False for a command that only reads, which must see a damaged ledger as it is.
    /// </param>
    /// <returns>True where the guards had been switched off.</returns>
    public static async Task<bool> EnsureAsync(
        LedgerStore ledger,
        Func<Task> setUpMessaging,
        bool restoreGuards,
        CancellationToken cancellation
    )
    {
        await ledger.Database.CheckPoolerAsync(cancellation);
        var status = await ReadStatusAsync(ledger.Database, cancellation);
        bool guardsWereOff = status.IsSetUp && !status.IsGuarded;

        // An earlier format is read as it is. It is raised before the first write, so that older programs then stop.
        bool mustPrepareToWrite = restoreGuards && !status.IsReadyForWriting;
        if (!status.IsSetUp || mustPrepareToWrite)
            await SetUpAsync(ledger, setUpMessaging, cancellation);
        return guardsWereOff;
    }

    private static void ConfigureEvents(IEventStoreOptions events)
    {
        events.StreamIdentity = StreamIdentity.AsString;
        events.AppendMode = EventAppendMode.Rich;
        events.MetadataConfig.HeadersEnabled = true;
        events.MetadataConfig.UserNameEnabled = true;

        var serializer = new BulkSerializer();
        // The default applies to no event by itself. It is where a writer finds its store's serializer.
        events.DefaultBinarySerializer = serializer;
        // Marten has only a generic method for this.
        var useBinarySerializer = typeof(IEventStoreOptions).GetMethod(nameof(IEventStoreOptions.UseBinarySerializer))
            ?? throw new MissingMethodException();
        foreach (string name in EventTypes.Bulky)
            useBinarySerializer.MakeGenericMethod(EventTypes.ByName[name]).Invoke(events, [serializer]);

        foreach (var (name, type) in EventTypes.ByName)
            events.MapEventType(type, name);
    }

    /// <summary>A migration would drop the indexes that Marten did not make.</summary>
    private static void KeepOwnIndexes(StoreOptions options)
    {
        foreach (var index in EventIndexes)
            options.Events.IgnoreIndex(index.Name);
        options.Policies.ForAllDocuments(mapping =>
        {
            foreach (var index in DocumentIndexes.Where(index => index.Document == mapping.DocumentType))
                mapping.IgnoreIndex(index.Name);
        });
    }

    private static async Task SetUpAsync(LedgerStore ledger, Func<Task> setUpMessaging, CancellationToken cancellation)
    {
        await using var lockHolder = ledger.Documents.LightweightSession();
        await ledger.Locks.TakeSetUpLockAsync(lockHolder, cancellation);

        // Another process may have done it while this one waited for the lock.
        var status = await ReadStatusAsync(ledger.Database, cancellation);
        if (status.IsReadyForWriting)
            return;

        List<string> steps = [.. OwnSql(), $"comment on table {EventTable} is '{FormatComment}{Format}';"];
        if (!status.IsSetUp || status.MustMigrate)
        {
            await ledger.Documents.Storage.ApplyAllConfiguredChangesToDatabaseAsync(AutoCreate.CreateOrUpdate);
            await setUpMessaging();
            steps.Add($"comment on table {StreamTable} is '{CurrentTables.Value}';");
        }

        // The format and the versions are written last, so a set-up that was killed is done again.
        await using var session = ledger.Documents.QuerySession();
        await session.RunAsync(string.Join('\n', steps), [], cancellation);
    }

    private static string[] OwnSql()
    {
        var eventIndexes = EventIndexes.Select(index => CreateIndex(index.Name, index.Definition));
        var documentIndexes = DocumentIndexes.Select(index =>
            CreateIndex(index.Name, $"{TableOf(index.Document)} ({index.Keys})")
        );
        var readModels = IDocumentFeature.AllAsyncProjections.Select(projection => projection.Definition);
        return [CreateGuards, CreateClaimCheck, .. eventIndexes, .. documentIndexes, UseLz4, .. readModels];
    }

    private static string CreateIndex(string name, string definition) =>
        $"create index if not exists {name} on {definition};";

    private static TableVersions DescribeTables()
    {
        var documentTables = IDocumentFeature.All.SelectMany(feature => feature.Documents).Select(TableOf);
        return TableVersions.OfThisProgram([.. documentTables, .. OwnSql()]);
    }

    private static async Task<Status> ReadStatusAsync(Database database, CancellationToken cancellation)
    {
        const string sql = $"""
            select coalesce(obj_description(to_regclass('{EventTable}'), 'pg_class'), ''),
                (select count(*) from pg_trigger where tgrelid = to_regclass('{EventTable}')
                    and tgname in ('forbid_change', 'drop_tombstones') and tgenabled <> 'D'),
                coalesce(obj_description(to_regclass('{StreamTable}'), 'pg_class'), '')
            """;
        var rows = database.Rows(
            sql,
            [],
            row => new Status(
                ParseFormat(row.GetString(0)),
                IsGuarded: row.GetInt64(1) == GuardCount,
                row.GetString(2)
            ),
            cancellation
        );
        var status = await rows.SingleAsync(cancellation);
        if (status.StoredFormat > Format)
        {
            throw new RefusalException(
                $"This ledger has format {status.StoredFormat}, written by a newer IndexLedger; "
                    + $"this one reads up to format {Format}. Upgrade the program."
            );
        }
        return status;
    }

    private static int ParseFormat(string comment)
    {
        if (!comment.StartsWith(FormatComment, StringComparison.Ordinal))
            return 0;
        return int.TryParse(comment.AsSpan(FormatComment.Length), out int format) ? format : 0;
    }

    /// <param name="StoredFormat">0 where the database is not set up.</param>
    /// <param name="StoredTables">The stream table's comment, which keeps the <see cref="TableVersions"/>.</param>
    private sealed record Status(int StoredFormat, bool IsGuarded, string StoredTables)
    {
        /// <summary>All formats so far have the tables that a command reads.</summary>
        public bool IsSetUp => StoredFormat > 0;
        public bool MustMigrate => CurrentTables.Value.MustMigrate(TableVersions.Parse(StoredTables));
        public bool IsReadyForWriting => StoredFormat == Format && IsGuarded && !MustMigrate;
    }
}
