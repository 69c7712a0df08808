using System.Data.Common;
using IndexLedger.Ledger.Events;
using static IndexLedger.Ledger.Storage.Sql;

namespace IndexLedger.Ledger.Storage;

/// <summary>
/// Reads Marten's event table. It asks in SQL because readers need ranges of streams as of a position,
/// and payloads as they are stored, to hash them or to leave them unparsed.
/// </summary>
internal sealed class DatabaseSource(Database database) : IEventSource
{
    private const int ShortStretch = 500;
    private const string StreamName = "e.stream_id collate \"C\"";

    private const string Columns = """
        e.seq_id, (e.headers->>'commit')::bigint, e.timestamp, e.stream_id, e.type, e.user_name, e.headers->>'hash',
        (e.headers->>'facts')::bigint, (e.headers->>'rulebook')::int, (e.headers->>'engine')::int, (e.headers->>'case')::int, e.bdata, e.data
        """;

    public IAsyncEnumerable<RecordedEvent> ReadAsync(EventQuery query, long through, CancellationToken cancellation) =>
        Select(Columns, query, through, query.ByStream ? $"{StreamName}, e.seq_id" : "e.seq_id", Read, cancellation);

    public ValueTask<List<string>> StreamsAsync(EventQuery query, long through, CancellationToken cancellation) =>
        Select($"distinct {StreamName}", query, through, StreamName, row => row.GetString(0), cancellation)
            .ToListAsync(cancellation);

    public async Task<RecordedEvent?> LastAsync(StreamRange range, long through, CancellationToken cancellation)
    {
        const string sql = $"""
            select {Columns} from (
                select id from {Schema}.mt_streams where id collate "C" between @p1 and @p2 order by id collate "C" desc) s,
            lateral (select * from {Schema}.mt_events where stream_id = s.id and seq_id <= @p0 order by version desc limit 1) e
            order by s.id collate "C" desc limit 1
            """;
        return await database
            .Rows(sql, [through, range.From, range.Through], Read, cancellation)
            .FirstOrDefaultAsync(cancellation);
    }

    private IAsyncEnumerable<T> Select<T>(
        string columns,
        EventQuery query,
        long through,
        string order,
        Func<DbDataReader, T> read,
        CancellationToken cancellation
    )
    {
        if (query.Streams.Count == 0 || query.After >= through)
            return AsyncEnumerable.Empty<T>();
        // The planner cannot tell how many streams a range holds, so the way is chosen here: by position over a short stretch, and else by stream.
        bool isEverything = query.Streams.Contains(StreamRange.Everything),
            isShort = through - query.After <= ShortStretch;
        string filter =
            isEverything ? "e.seq_id > @p0 and e.seq_id <= @p1"
            : isShort
                ? $"e.seq_id > @p0 and e.seq_id <= @p1 and exists (select from unnest(@p2, @p3) r(first, last) where {StreamName} between r.first and r.last)"
            : $"e.seq_id + 0 > @p0 and e.seq_id + 0 <= @p1 and e.stream_id = any(array({StreamsIn("@p2", "@p3")}))";
        object[] values =
        [
            query.After,
            through,
            query.Streams.Select(range => range.From).ToArray(),
            query.Streams.Select(range => range.Through).ToArray(),
            query.Types?.Select(EventTypes.NameOf).ToArray() ?? [],
        ];
        return database.Rows(
            $"select {columns} from {Schema}.mt_events e where {filter} {(query.Types is null ? "" : "and e.type = any(@p4)")} order by {order}",
            values,
            read,
            cancellation
        );
    }

    private static string StreamsIn(string firsts, string lasts) =>
        $"""select s.id from unnest({firsts}, {lasts}) r(first, last) join {Schema}.mt_streams s on s.id collate "C" between r.first and r.last""";

    // Missing parts read as empty, so that verification can name a row that was forged or emptied.
    private static RecordedEvent Read(DbDataReader row)
    {
        var basis = row.IsDBNull(7)
            ? null
            : new Basis(row.GetInt64(7), Or(8, 0), Or(9, 0), row.IsDBNull(10) ? null : row.GetInt32(10));
        var stamp = new Stamp(
            row.GetInt64(0),
            Or(1, 0L),
            Instant.FromDateTimeUtc(row.GetDateTime(2)),
            Or(3, ""),
            row.GetString(4),
            Or(5, ""),
            basis
        );
        return new(stamp, Or(6, ""), row.GetFieldValue<byte[]>(row.IsDBNull(11) ? 12 : 11));

        T Or<T>(int column, T missing) => row.IsDBNull(column) ? missing : row.GetFieldValue<T>(column);
    }
}
