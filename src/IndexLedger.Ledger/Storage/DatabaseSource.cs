using System.Data.Common;
using IndexLedger.Ledger.Events;
using Marten;
using static IndexLedger.Ledger.Storage.Sql;

namespace IndexLedger.Ledger.Storage;

/// <summary>
/// Reads Marten's event table. It asks in SQL because readers need ranges of streams as of a position,
/// and payloads as they are stored, to hash them or to leave them unparsed.
/// </summary>
internal sealed class DatabaseSource(Database database) : IEventSource
{
    /// <summary>Up to so many positions are quicker to go through than to look up by stream.</summary>
    private const int ShortStretch = 500;

    private const string StreamName = "e.stream_id collate \"C\"";

    public IAsyncEnumerable<RecordedEvent> ReadAsync(EventQuery query, long through, CancellationToken cancellation)
    {
        string order = query.ByStream ? $"{StreamName}, e.seq_id" : "e.seq_id";
        return Select(EventRow.Columns, query, through, order, EventRow.Read, cancellation);
    }

    public ValueTask<List<string>> StreamsAsync(EventQuery query, long through, CancellationToken cancellation) =>
        Select($"distinct {StreamName}", query, through, order: StreamName, row => row.GetString(0), cancellation)
            .ToListAsync(cancellation);

    public async Task<RecordedEvent?> LastAsync(StreamRange range, long through, CancellationToken cancellation)
    {
        const string sql = $"""
            select {EventRow.Columns}
            from (select id from {StreamTable} where id collate "C" between @p1 and @p2 order by id collate "C" desc) s,
            lateral (
                select * from {EventTable} where stream_id = s.id and seq_id <= @p0 order by version desc limit 1) e
            order by s.id collate "C" desc limit 1
            """;
        return await database
            .Rows(sql, [through, range.From, range.Through], EventRow.Read, cancellation)
            .FirstOrDefaultAsync(cancellation);
    }

    /// <summary>
    /// The stored events of some types that come before <paramref name="first"/> in its transaction, or after
    /// <paramref name="last"/> in its.
    /// </summary>
    public static ValueTask<List<RecordedEvent>> ReadRestOfTransactionsAsync(
        IQuerySession session,
        Stamp first,
        Stamp last,
        IEnumerable<Type> types,
        CancellationToken cancellation
    )
    {
        const string previousCommit = $"""
            select coalesce(max(seq_id), 0) from {EventTable} where seq_id < @p0 and {EndsTransaction}
            """;
        const string sql = $"""
            select {EventRow.Columns} from {EventTable} e
            where e.seq_id > ({previousCommit}) and e.seq_id < @p0 and e.type = any(@p3)
            union all
            select {EventRow.Columns} from {EventTable} e
            where e.seq_id > @p1 and e.seq_id <= @p2 and e.type = any(@p3)
            """;
        object[] values = [first.Position, last.Position, last.Commit, types.Select(EventTypes.NameOf).ToArray()];
        return session.Rows(sql, values, EventRow.Read, cancellation).ToListAsync(cancellation);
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

        string filter = PositionAndStreamFilter(query, through);
        if (query.Types is not null)
            filter += " and e.type = any(@p4)";
        string[] firstStreams = [.. query.Streams.Select(range => range.From)];
        string[] lastStreams = [.. query.Streams.Select(range => range.Through)];
        string[] types = query.Types?.Select(EventTypes.NameOf).ToArray() ?? [];
        return database.Rows(
            $"select {columns} from {EventTable} e where {filter} order by {order}",
            [query.After, through, firstStreams, lastStreams, types],
            read,
            cancellation
        );
    }

    /// <summary>
    /// The planner cannot tell how many streams a range holds, so the way is chosen here: by position over a short
    /// stretch, and else by stream.
    /// </summary>
    private static string PositionAndStreamFilter(EventQuery query, long through)
    {
        const string byPosition = "e.seq_id > @p0 and e.seq_id <= @p1";
        const string ranges = "unnest(@p2, @p3) r(first, last)";
        if (query.Streams.Contains(StreamRange.Everything))
            return byPosition;
        if (through - query.After <= ShortStretch)
            return $"{byPosition} and exists (select from {ranges} where {StreamName} between r.first and r.last)";

        // Adding 0 keeps the planner from the index on positions.
        return $"""
            e.seq_id + 0 > @p0 and e.seq_id + 0 <= @p1 and e.stream_id = any(array(
                select s.id from {ranges} join {StreamTable} s on s.id collate "C" between r.first and r.last))
            """;
    }
}
