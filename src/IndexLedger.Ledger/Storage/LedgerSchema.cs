using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;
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
    public const int Format = 1;

    internal const string EndsTransaction = "seq_id = (headers->>'commit')::bigint";

    private const long SetUpLock = 0x494C_5345_5455_5000;

    // The comment is written last, so a set-up that was killed is done again.
    private const string Status = $"""
        select obj_description(to_regclass('{Schema}.mt_events'), 'pg_class'),
            (select count(*) from pg_trigger where tgrelid = to_regclass('{Schema}.mt_events')
                and tgname in ('forbid_change', 'drop_tombstones') and tgenabled <> 'D')
        """;

    private const string FormatComment = "IndexLedger format ";

    private static readonly string Guards = $"""
        create or replace function {Schema}.forbid_change() returns trigger language plpgsql as
            $$ begin raise exception 'The ledger is append-only: % is refused. Record a correction instead.', tg_op; end $$;
        create or replace function {Schema}.drop_row() returns trigger language plpgsql as $$ begin return null; end $$;
        drop trigger if exists forbid_change on {Schema}.mt_events;
        create trigger forbid_change before update or delete or truncate on {Schema}.mt_events
            for each statement execute function {Schema}.forbid_change();
        -- After a failed save Marten fills the numbers it drew, outside the write lock. The next writer uses those numbers.
        drop trigger if exists drop_tombstones on {Schema}.mt_events;
        create trigger drop_tombstones before insert on {Schema}.mt_events
            for each row when (new.type = 'tombstone') execute function {Schema}.drop_row();
        create index if not exists streams_by_name on {Schema}.mt_streams (id collate "C");
        create index if not exists events_by_time on {Schema}.mt_events ("timestamp");
        create index if not exists transactions on {Schema}.mt_events (seq_id) where {EndsTransaction};
        create index if not exists days_by_index on {Schema}.mt_doc_publisheddays ((data->>'index_id'), ((data->>'through_day')::int));
        -- PostgreSQL's default compression is several times slower. Not every server is built with this one.
        do $$ begin alter table {Schema}.mt_events alter data set compression lz4, alter bdata set compression lz4;
            exception when feature_not_supported then null; end $$;
        comment on table {Schema}.mt_events is '{FormatComment}{Format}';
        """;

    public static void Configure(StoreOptions options, string connectionString)
    {
        // Marten sends an insert for each event, and planning each anew would double the server's work. A user's own setting comes later, and wins.
        options.Connection($"Max Auto Prepare=16;{connectionString}");
        options.DatabaseSchemaName = Schema;
        options.AutoCreateSchemaObjects = AutoCreate.None;
        options.DisableNpgsqlLogging = true;
        options.CommandTimeout = TimeoutSeconds;
        // Marten would try a failed commit again in a new transaction, which no longer holds the write lock or a rebuild's delete.
        options.ConfigureWritePolly(_ => { });
        options.UseSystemTextJsonForSerialization(EnumStorage.AsString, Casing.SnakeCase, json =>
            LedgerJson.Configure(json)
        );

        options.Events.StreamIdentity = StreamIdentity.AsString;
        options.Events.AppendMode = EventAppendMode.Rich;
        options.Events.MetadataConfig.HeadersEnabled = true;
        options.Events.MetadataConfig.UserNameEnabled = true;
        var bulk = new BulkSerializer();
        var useBulk = typeof(IEventStoreOptions).GetMethod(nameof(IEventStoreOptions.UseBinarySerializer))
            ?? throw new MissingMethodException();
        foreach (string name in EventTypes.Bulky)
            useBulk.MakeGenericMethod(EventTypes.ByName[name]).Invoke(options.Events, [bulk]);
        foreach (var (name, type) in EventTypes.ByName)
            options.Events.MapEventType(type, name);

        options.RegisterDocumentTypes([
            typeof(PublishedDays),
            typeof(Job),
            typeof(Receipt),
            typeof(Webhook),
            typeof(CookieKey),
        ]);
        options.Projections.Add(new PublishedDaysProjection(), ProjectionLifecycle.Inline);
    }

    /// <summary>Sets up an empty database, and puts back guards that were switched off.</summary>
    /// <param name="setUpMessaging">Creates Wolverine's tables.</param>
    /// <param name="restoreGuards">False for a command that only reads, which must see a damaged ledger as it is.</param>
    /// <returns>True where the guards had been switched off.</returns>
    public static async Task<bool> EnsureAsync(
        LedgerStore ledger,
        Func<Task> setUpMessaging,
        bool restoreGuards,
        CancellationToken cancellation
    )
    {
        var (format, guarded) = await ReadStatusAsync(ledger.Database, cancellation);
        if (format == Format && (guarded || !restoreGuards))
            return !guarded;
        await SetUpAsync(ledger, setUpMessaging, cancellation);
        return format == Format;
    }

    private static async Task SetUpAsync(LedgerStore ledger, Func<Task> setUpMessaging, CancellationToken cancellation)
    {
        await using var turn = ledger.Documents.LightweightSession();
        await turn.BeginTransactionAsync(cancellation);
        await turn.RunAsync("select pg_advisory_xact_lock(@p0)", [SetUpLock], cancellation);
        var current = await ReadStatusAsync(ledger.Database, cancellation);
        if (current.Format != Format)
        {
            await ledger.Documents.Storage.ApplyAllConfiguredChangesToDatabaseAsync(AutoCreate.CreateOrUpdate);
            await setUpMessaging();
        }
        await using var session = ledger.Documents.QuerySession();
        if (current != (Format, true))
            await session.RunAsync(Guards, [], cancellation);
    }

    private static async Task<(int Format, bool Guarded)> ReadStatusAsync(
        Database database,
        CancellationToken cancellation
    )
    {
        var (comment, guards) = await database
            .Rows(Status, [], row => (row.IsDBNull(0) ? "" : row.GetString(0), row.GetInt64(1)), cancellation)
            .SingleAsync(cancellation);
        int format =
            comment.StartsWith(FormatComment, StringComparison.Ordinal)
            && int.TryParse(comment.AsSpan(FormatComment.Length), out int number)
                ? number
                : 0;
        return format <= Format
            ? (format, guards == 2)
            : throw new RefusalException(
                $"This ledger has format {format}, written by a newer IndexLedger; this one reads up to format {Format}. Upgrade the program."
            );
    }
}
