using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using JasperFx;
using JasperFx.Events;
using JasperFx.Events.Projections;
using Marten;
using Marten.Events;
using Weasel.Core;
using static IndexLedger.Ledger.Storage.Sql;

namespace IndexLedger.Ledger.Storage;

/// <summary>Marten's configuration, and the one-time set-up of a database.</summary>
public static class LedgerSchema
{
    /// <summary>The version of the stored format. A ledger of a later one is refused.</summary>
    public const int Format = 2;

    private const long SetUpLock = 0x494C_5345_5455_5000;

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

    private const string CreateEventIndexes = $"""
        create index if not exists streams_by_name on {StreamTable} (id collate "C");
        create index if not exists events_by_time on {EventTable} ("timestamp");
        create index if not exists transactions on {EventTable} (seq_id) where {EndsTransaction};
        """;

    // PostgreSQL's default compression is several times slower. Not every server is built with this one.
    private const string UseLz4 = $"""
        do $$ begin alter table {EventTable} alter data set compression lz4, alter bdata set compression lz4;
            exception when feature_not_supported then null; end $$;
        """;

    public static void Configure(StoreOptions options, string connectionString)
    {
        // Marten sends an insert for each event, and planning each anew would double the server's work.
        // A user's own setting comes later, and wins.
        options.Connection($"Max Auto Prepare=16;{connectionString}");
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
        options.RegisterDocumentTypes(IDocumentFeature.All.SelectMany(feature => feature.Documents));
        foreach (var projection in IDocumentFeature.AllProjections)
            options.Projections.Add(new MartenProjection(projection), ProjectionLifecycle.Inline, projectionName: null);
    }

    /// <summary>Sets up an empty database, and puts back guards that were switched off.</summary>
    /// <param name="setUpMessaging">Creates Wolverine's tables.</param>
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

    private static async Task SetUpAsync(LedgerStore ledger, Func<Task> setUpMessaging, CancellationToken cancellation)
    {
        await using var lockHolder = ledger.Documents.LightweightSession();
        await lockHolder.BeginTransactionAsync(cancellation);
        await lockHolder.RunAsync("select pg_advisory_xact_lock(@p0)", [SetUpLock], cancellation);

        // Another process may have done it while this one waited for the lock.
        var status = await ReadStatusAsync(ledger.Database, cancellation);
        if (status.IsReadyForWriting)
            return;
        if (!status.IsSetUp)
        {
            await ledger.Documents.Storage.ApplyAllConfiguredChangesToDatabaseAsync(AutoCreate.CreateOrUpdate);
            await setUpMessaging();
        }

        // The format is written last, so a set-up that was killed is done again.
        string markFormat = $"comment on table {EventTable} is '{FormatComment}{Format}';";
        string[] steps = [CreateGuards, CreateEventIndexes, .. CreateDocumentIndexes(), UseLz4, markFormat];
        await using var session = ledger.Documents.QuerySession();
        await session.RunAsync(string.Join('\n', steps), [], cancellation);
    }

    private static IEnumerable<string> CreateDocumentIndexes() =>
        IDocumentFeature
            .All.SelectMany(feature => feature.SqlIndexes)
            .Select(index => $"create index if not exists {index.Name} on {TableOf(index.Document)} ({index.Keys});");

    private static async Task<Status> ReadStatusAsync(Database database, CancellationToken cancellation)
    {
        const string sql = $"""
            select coalesce(obj_description(to_regclass('{EventTable}'), 'pg_class'), ''),
                (select count(*) from pg_trigger where tgrelid = to_regclass('{EventTable}')
                    and tgname in ('forbid_change', 'drop_tombstones') and tgenabled <> 'D')
            """;
        var rows = database.Rows(
            sql,
            [],
            row => new Status(ParseFormat(row.GetString(0)), IsGuarded: row.GetInt64(1) == GuardCount),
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
    private sealed record Status(int StoredFormat, bool IsGuarded)
    {
        /// <summary>All formats so far have the same tables.</summary>
        public bool IsSetUp => StoredFormat > 0;
        public bool IsReadyForWriting => StoredFormat == Format && IsGuarded;
    }
}
