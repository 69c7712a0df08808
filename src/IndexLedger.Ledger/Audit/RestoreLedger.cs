using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Npgsql;
using NpgsqlTypes;
using static IndexLedger.Ledger.Storage.Sql;

namespace IndexLedger.Ledger.Audit;

/// <summary>Fills an empty ledger from a bundle of a whole one, keeping positions, times and hashes.</summary>
public sealed record RestoreLedger(Actor Actor, Bundle Bundle);

public sealed record Restored(long Position);

public static class RestoreLedgerHandler
{
    public static async Task<Restored> Handle(
        RestoreLedger command,
        LedgerStore ledger,
        IWorkProgress progress,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Admin, "restore a ledger");
        var bundle = command.Bundle;
        if (bundle.Manifest.Scope.Index is { } index)
        {
            throw new RefusalException(
                $"This bundle holds only {index}. A ledger is restored from one made by 'indexledger backup'."
            );
        }

        var head = new Checkpoint(
            bundle.Manifest.Position,
            bundle.Manifest.Hash,
            bundle.Manifest.ExportedAt,
            bundle.Signature
        );
        if ((await new Verifier(bundle.View(cancellation), progress).CheckChainAsync([head])).Fault is { } fault)
            throw new RefusalException($"Nothing was restored. {fault}");

        await using var appender = new Appender(ledger.Documents.LightweightSession(), cancellation);
        if ((await appender.LockAsync()).Position is > 0 and var position)
        {
            throw new RefusalException(
                $"This ledger is not empty: it is at position {position}. Restore into a new folder or database."
            );
        }
        // Copied as they are, not appended: writing a payload again with this version's types could change its hash.
        await CopyAsync(appender.Session.Connection, bundle.Events, cancellation);
        await RebuildProjectionsHandler.RebuildAsync(appender.Session, bundle.Events.ToAsyncEnumerable(), cancellation);
        return new(bundle.Manifest.Position);
    }

    private static async Task CopyAsync(
        NpgsqlConnection connection,
        IReadOnlyList<RecordedEvent> events,
        CancellationToken cancellation
    )
    {
        await using (
            var streams = await connection.BeginBinaryImportAsync(
                $"copy {Schema}.mt_streams (id, version) from stdin (format binary)",
                cancellation
            )
        )
        {
            foreach (var (stream, count) in events.CountBy(recorded => recorded.Stamp.Stream))
                await streams.WriteRowAsync(cancellation, stream, (long)count);
            await streams.CompleteAsync(cancellation);
        }

        Dictionary<string, long> versions = [];
        await using var rows = await connection.BeginBinaryImportAsync(
            $"copy {Schema}.mt_events (seq_id, id, stream_id, version, type, \"timestamp\", user_name, headers, data, bdata) from stdin (format binary)",
            cancellation
        );
        foreach (var recorded in events)
        {
            var stamp = recorded.Stamp;
            bool isBinary = EventTypes.Bulky.Contains(stamp.Type);
            await rows.StartRowAsync(cancellation);
            rows.Write(stamp.Position);
            rows.Write(Guid.CreateVersion7());
            rows.Write(stamp.Stream);
            rows.Write(versions[stamp.Stream] = versions.GetValueOrDefault(stamp.Stream) + 1);
            rows.Write(stamp.Type);
            rows.Write(stamp.RecordedAt.ToDateTimeUtc());
            rows.Write(stamp.Actor);
            rows.Write(JsonSerializer.SerializeToUtf8Bytes(Appender.HeadersOf(recorded)), NpgsqlDbType.Jsonb);
            rows.Write(isBinary ? "{}"u8.ToArray() : recorded.Payload, NpgsqlDbType.Jsonb);
            rows.Write(isBinary ? recorded.Payload : null, NpgsqlDbType.Bytea);
        }
        await rows.CompleteAsync(cancellation);
    }
}
