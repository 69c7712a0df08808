using System.Data.Common;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Storage;

/// <summary>
/// Reads a row of Marten's event table, selected as <c>e</c>. Missing parts read as empty, so that verification can
/// name a row that was forged or emptied.
/// </summary>
internal static class EventRow
{
    public const string Columns = """
        e.seq_id, (e.headers->>'commit')::bigint, e.timestamp, e.stream_id, e.type, e.user_name, e.headers->>'hash',
        (e.headers->>'facts')::bigint, (e.headers->>'rulebook')::int, (e.headers->>'engine')::int,
        (e.headers->>'case')::int, e.bdata, e.data
        """;

    /// <summary>In the order of <see cref="Columns"/>.</summary>
    private enum Column
    {
        Position,
        Commit,
        RecordedAt,
        Stream,
        Type,
        Actor,
        Hash,
        Facts,
        Rulebook,
        Engine,
        Case,
        BulkyPayload,
        JsonPayload,
    }

    public static RecordedEvent Read(DbDataReader row)
    {
        var stamp = new Stamp(
            Position: row.Get<long>(Column.Position),
            Commit: row.GetOrDefault(Column.Commit, 0L),
            RecordedAt: Instant.FromDateTimeUtc(row.Get<DateTime>(Column.RecordedAt)),
            Stream: row.GetOrDefault(Column.Stream, ""),
            Type: row.Get<string>(Column.Type),
            Actor: row.GetOrDefault(Column.Actor, ""),
            Basis: row.Has(Column.Facts) ? ReadBasis(row) : null
        );
        string hash = row.GetOrDefault(Column.Hash, "");
        byte[] payload = row.Get<byte[]>(row.Has(Column.BulkyPayload) ? Column.BulkyPayload : Column.JsonPayload);
        return new RecordedEvent(stamp, hash, payload);
    }

    private static Basis ReadBasis(DbDataReader row) =>
        new(
            Facts: row.Get<long>(Column.Facts),
            Rulebook: row.GetOrDefault(Column.Rulebook, 0),
            Engine: row.GetOrDefault(Column.Engine, 0),
            Case: row.Has(Column.Case) ? row.Get<int>(Column.Case) : null
        );

    private static bool Has(this DbDataReader row, Column column) => !row.IsDBNull((int)column);

    private static T Get<T>(this DbDataReader row, Column column) => row.GetFieldValue<T>((int)column);

    private static T GetOrDefault<T>(this DbDataReader row, Column column, T missing) =>
        row.Has(column) ? row.Get<T>(column) : missing;
}
