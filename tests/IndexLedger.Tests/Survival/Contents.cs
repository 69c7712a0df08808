using IndexLedger.Ledger.Storage;
using Npgsql;

namespace IndexLedger.Tests.Survival;

/// <summary>
/// What a ledger holds, read with plain SQL: each stream's events in order, without the times and positions that
/// differ from run to run.
/// </summary>
internal sealed class Contents(ILookup<string, string> streams)
{
    // A user's key is random, and an assessment names the position that it reached.
    private const string Events = """
        select stream_id, type || case
            when type in ('user_added', 'corrections_assessed') then ''
            else md5(data::text || coalesce(md5(bdata), '')) end
        from indexledger.mt_events order by seq_id
        """;

    private const string Totals = """
        select count(*),
            coalesce(max(seq_id), 0),
            coalesce(max((headers->>'commit')::bigint), 0),
            count(*) filter (where type = 'level_published'),
            (select coalesce(sum(jsonb_array_length(data->'days')), 0) from indexledger.mt_doc_publisheddays),
            count(*) filter (where type = 'level_published' and seq_id <= (select position from reporting.status)),
            (select count(*) from reporting.day_versions),
            (select is_current from reporting.status)
        from indexledger.mt_events
        """;

    public static Contents Empty { get; } = new(Array.Empty<string>().ToLookup(line => line));

    public int EventCount => streams.Sum(stream => stream.Count());

    /// <summary>Whether the reporting schema has reached the end of the ledger.</summary>
    public bool IsReported { get; private init; }

    private ILookup<string, string> Streams => streams;

    /// <summary>
    /// Fails on a gap, a transaction that lacks its end, or a read model with more or fewer days than the events.
    /// </summary>
    public static async Task<Contents> ReadAsync(NpgsqlConnection connection)
    {
        // The backend of a killed command may still be committing.
        string waitForWriter = $"select pg_advisory_xact_lock_shared({Appender.WriteLock})";
        await using var command = new NpgsqlCommand($"{waitForWriter}; {Totals}; {Events}", connection);
        await using var rows = await command.ExecuteReaderAsync(Cancellation);

        await rows.NextResultAsync(Cancellation);
        await rows.ReadAsync(Cancellation);
        long eventCount = rows.GetInt64(0);
        long lastPosition = rows.GetInt64(1);
        long lastCommit = rows.GetInt64(2);
        long levelEvents = rows.GetInt64(3);
        long readModelDays = rows.GetInt64(4);
        Assert.Equal((eventCount, eventCount, levelEvents), (lastPosition, lastCommit, readModelDays));
        long levelsToReport = rows.GetInt64(5);
        long reportedDays = rows.GetInt64(6);
        bool isReported = rows.GetBoolean(7);
        Assert.Equal(levelsToReport, reportedDays);

        await rows.NextResultAsync(Cancellation);
        List<(string Stream, string Event)> events = [];
        while (await rows.ReadAsync(Cancellation))
            events.Add((rows.GetString(0), rows.GetString(1)));
        return new Contents(events.ToLookup(recorded => recorded.Stream, recorded => recorded.Event))
        {
            IsReported = isReported,
        };
    }

    /// <summary>The events in the streams whose names start with any of <paramref name="prefixes"/>.</summary>
    public int CountUnder(string[] prefixes) =>
        streams
            .Where(stream => prefixes.Any(prefix => stream.Key.StartsWith(prefix, StringComparison.Ordinal)))
            .Sum(stream => stream.Count());

    /// <summary>The streams with something that <paramref name="later"/> does not hold in the same place.</summary>
    public IEnumerable<string> NotIn(Contents later) =>
        streams
            .Where(stream => !stream.SequenceEqual(later.Streams[stream.Key].Take(stream.Count())))
            .Select(stream => stream.Key);
}
