using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Intake;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Subscribers;

/// <summary>
/// Events after a position, in order. Ask again with the last position received: none is ever missed or repeated.
/// </summary>
public sealed record EventFeed(long After = 0, int Limit = EventFeed.MostEvents) : IQuery
{
    public const int MostEvents = 1000;

    private const int PageGrowthFactor = 4;
    private const int MostPositionsPerPage = 20_000;

    public async Task<Report> AnswerAsync(Reading reading)
    {
        if (Limit is < 1 or > MostEvents)
            throw new RefusalException($"The feed gives 1 to {MostEvents} events at a time.");

        bool isStaff = reading.Actor.IsStaff;
        var events = await ReadAsync(reading, types: isStaff ? null : Embargo.PublicEventTypes, onlyPublic: !isStaff);
        return await TableAsync(events, reading.View);
    }

    internal static async Task<Report> TableAsync(IReadOnlyList<RecordedEvent> events, LedgerView view)
    {
        var indices = await IndexRecord.AllAsync(view);
        var indicesById = indices.ToDictionary(index => index.Id);
        return Report.Of(
            "Events",
            events,
            ("position", Show.Text, recorded => recorded.Position),
            ("known_from", Show.Hidden, recorded => recorded.Stamp.Commit),
            ("recorded_at", Show.Text, recorded => recorded.Stamp.RecordedAt),
            ("type", Show.Text, recorded => recorded.Stamp.Type),
            ("index", Show.Hidden, recorded => FindIndex(recorded.Stamp, indicesById)?.Id),
            ("restated_under_case", Show.Hidden, recorded => recorded.Stamp.Basis?.Case),
            ("back_tested", Show.Hidden, recorded => IsBackTested(recorded, indicesById)),
            ("event", Show.Text, Sentences.Of),
            ("data", Show.Hidden, DataOf)
        );
    }

    /// <summary>Reads ever larger pages of positions, since the events wanted may lie far apart.</summary>
    /// <param name="types">Null for all.</param>
    internal async Task<List<RecordedEvent>> ReadAsync(Reading reading, Type[]? types, bool onlyPublic)
    {
        var view = reading.View;
        List<RecordedEvent> found = [];
        long readThrough = After;
        long pageSize = Limit;
        while (readThrough < view.Position && found.Count < Limit)
        {
            var query = new EventQuery([StreamRange.Everything], After: readThrough, types);
            readThrough += pageSize;
            var wanted = view.At(readThrough)
                .Read(query)
                .Where(recorded => !onlyPublic || Embargo.IsPublic(recorded))
                .Select(reading.Licensed.Trim)
                .OfType<RecordedEvent>();
            found.AddRange(await wanted.Take(Limit - found.Count).ToListAsync(view.Cancellation));
            pageSize = Math.Min(pageSize * PageGrowthFactor, MostPositionsPerPage);
        }
        return found;
    }

    private static IndexRecord? FindIndex(Stamp stamp, Dictionary<string, IndexRecord> indicesById)
    {
        if (EventFamily.Of(stamp.Type) == EventFamily.Fact)
            return null;
        string id = stamp.Stream.Split('/').ElementAtOrDefault(1) ?? "";
        return indicesById.GetValueOrDefault(id);
    }

    private static bool? IsBackTested(RecordedEvent recorded, Dictionary<string, IndexRecord> indicesById)
    {
        if (recorded.Data is not Determination determination)
            return null;
        return FindIndex(recorded.Stamp, indicesById)?.Rulebook.IsBackTested(determination.Date);
    }

    private static object? DataOf(RecordedEvent recorded) =>
        recorded.Data switch
        {
            PriceBatch or UserAdded => null,
            RowsSetAside rows => JsonSerializer.SerializeToElement(rows with { Facts = [] }, LedgerJson.Options),
            LevelPublished level => JsonSerializer.SerializeToElement(level with { Marks = null }, LedgerJson.Options),
            _ => JsonSerializer.SerializeToElement(recorded.Data, LedgerJson.Options),
        };
}
