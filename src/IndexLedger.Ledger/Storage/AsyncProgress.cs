using IndexLedger.Ledger.Events;
using static IndexLedger.Ledger.Storage.Sql;

namespace IndexLedger.Ledger.Storage;

/// <summary>How far Marten's daemon has taken a projection.</summary>
internal sealed class AsyncProgress(IAsyncProjection projection)
{
    /// <summary>So that the search for events that wait stays short, however many ticks have come.</summary>
    private const int MostEventsPassedOver = 2000;

    /// <summary>A query for the last event that the daemon has passed, which may be inside a transaction.</summary>
    public string SelectPassed =>
        $"select coalesce(max(last_seq_id), 0) from {Schema}.mt_event_progression where name = '{projection.Name}:All'";

    /// <summary>A query for the position through which nothing waits, and for the ledger's.</summary>
    public string SelectPositions =>
        $"""
            with waiting as (select min(seq_id) first from {EventTable} where seq_id > ({SelectPassed}) and {IsRead}),
                head as (select coalesce(max(seq_id), 0) last from {EventTable})
            select (
                select coalesce(max(seq_id), 0) from {EventTable}
                where seq_id < coalesce(first, last + 1) and {EndsTransaction}), last
            from waiting, head
            """;

    private string IsRead =>
        $"type in ({string.Join(", ", projection.EventTypesRead.Select(type => $"'{EventTypes.NameOf(type)}'"))})";

    public ValueTask<long> PassedAsync(Database database, CancellationToken cancellation) =>
        database.NumberAsync(SelectPassed, [], cancellation);

    /// <summary>While days are being published it leaves them the processor, but for no more than a minute.</summary>
    public async Task<bool> IsDueAsync(Database database, CancellationToken cancellation)
    {
        string sql = $"""
            select coalesce(
                max("timestamp") filter (where {IsRead}) < now() - interval '2 seconds'
                    or min("timestamp") filter (where {IsRead}) < now() - interval '1 minute',
                count(*) > {MostEventsPassedOver})
            from {EventTable} where seq_id > @p0
            """;
        long passed = await PassedAsync(database, cancellation);
        return await database.Rows(sql, [passed], row => row.GetBoolean(0), cancellation).SingleAsync(cancellation);
    }
}
