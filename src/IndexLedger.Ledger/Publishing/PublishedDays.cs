using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;
using JasperFx.Events;
using Marten;
using Marten.Events.Projections;

namespace IndexLedger.Ledger.Publishing;

/// <summary>One version of one day, without its basket.</summary>
/// <param name="Position">That of its level.</param>
/// <param name="Case">The case under which it was restated.</param>
/// <param name="Absorbs">The cases whose errors this day puts right.</param>
/// <param name="Carried">How many constituents had no close.</param>
public sealed record DaySummary(
    LocalDate Date,
    IndexLevels Levels,
    decimal Divisor,
    long Position,
    int? Case,
    int Carried,
    DivisorChanged[]? DivisorChanges,
    NoticeGiven[]? Notices,
    ReviewDates[]? Held,
    ReviewDates[]? Implemented,
    int[]? Absorbs,
    bool Retracted = false
)
{
    /// <summary>1 as first published, and one more for each restatement. Set when read.</summary>
    public int Version { get; init; }
}

/// <summary>The read model of levels: the days of one index that one transaction published. Rows are only ever added.</summary>
public sealed record PublishedDays(
    string Id,
    string IndexId,
    long Commit,
    int FromDay,
    int ThroughDay,
    DaySummary[] Days
)
{
    /// <summary>The latest version of each day that <paramref name="view"/> knows, in date order.</summary>
    public static async Task<List<DaySummary>> ReadAsync(
        LedgerStore ledger,
        LedgerView view,
        string index,
        LocalDate? from = null,
        LocalDate? through = null
    )
    {
        var (first, last) = (from ?? Dates.Beginning, through ?? Dates.End);
        var rows = await ledger
            .Database.Rows(
                $"""
                select data->'days' from {Sql.Schema}.mt_doc_publisheddays
                where data->>'index_id' = @p0 and (data->>'through_day')::int >= @p2 and (data->>'from_day')::int <= @p3 and (data->>'commit')::bigint <= @p1 order by (data->>'commit')::bigint
                """,
                [index, view.Position, first.DayNumber(), last.DayNumber()],
                row => JsonSerializer.Deserialize<DaySummary[]>(row.GetFieldValue<byte[]>(0), LedgerJson.Options) ?? [],
                view.Cancellation
            )
            .ToListAsync(view.Cancellation);
        return
        [
            .. rows.SelectMany(days => days)
                .Where(day => first <= day.Date && day.Date <= last)
                .GroupBy(day => day.Date)
                .Select(versions => versions.Last() with { Version = versions.Count() })
                .Where(day => !day.Retracted)
                .OrderBy(day => day.Date),
        ];
    }
}

internal sealed class PublishedDaysProjection : IProjection
{
    public static readonly Type[] EventsRead =
    [
        typeof(LevelPublished),
        typeof(LevelRetracted),
        typeof(ErrorAbsorbed),
        typeof(DivisorChanged),
        typeof(NoticeGiven),
        typeof(ProFormaSet),
        typeof(BasketReconstituted),
    ];

    public static bool Reads(RecordedEvent recorded) =>
        EventTypes.ByName.TryGetValue(recorded.Stamp.Type, out var type) && EventsRead.Contains(type);

    public Task ApplyAsync(IDocumentOperations operations, IReadOnlyList<IEvent> events, CancellationToken cancellation)
    {
        operations.Insert(
            Project(
                events
                    .Where(wrapped => EventsRead.Contains(wrapped.Data.GetType()))
                    .Select(wrapped => (Appender.StampOf(wrapped), wrapped.Data))
            )
        );
        return Task.CompletedTask;
    }

    public static IEnumerable<PublishedDays> Project(IEnumerable<(Stamp Stamp, object Data)> events) =>
        [
            .. events
                .GroupBy(recorded => (Index: Streams.IndexOf(recorded.Stamp.Stream), recorded.Stamp.Commit))
                .Select(group =>
                {
                    DaySummary[] days =
                    [
                        .. group
                            .GroupBy(recorded => ((Determination)recorded.Data).Date)
                            .OrderBy(day => day.Key)
                            .Select(day => Summarise([.. day])),
                    ];
                    return new PublishedDays(
                        $"{group.Key.Index}/{group.Key.Commit}",
                        group.Key.Index,
                        group.Key.Commit,
                        days[0].Date.DayNumber(),
                        days[^1].Date.DayNumber(),
                        days
                    );
                }),
        ];

    private static DaySummary Summarise(List<(Stamp Stamp, object Data)> day)
    {
        if (day is [(var taken, LevelRetracted retracted)])
        {
            return new(
                retracted.Date,
                new(0, 0, 0),
                0,
                taken.Position,
                taken.Basis?.Case,
                0,
                null,
                null,
                null,
                null,
                null,
                Retracted: true
            );
        }

        var (stamp, data) = day.Single(recorded => recorded.Data is LevelPublished);
        var level = (LevelPublished)data;
        return new(
            level.Date,
            level.Levels,
            level.Divisor,
            stamp.Position,
            stamp.Basis?.Case,
            level.Marks?.Carried?.Length ?? 0,
            Any((DivisorChanged change) => change),
            Any((NoticeGiven notice) => notice),
            Any((ProFormaSet set) => set.ProForma.Review),
            Any((BasketReconstituted change) => change.Review),
            Any((ErrorAbsorbed absorbed) => absorbed.Cases)?[0]
        );

        TPart[]? Any<TEvent, TPart>(Func<TEvent, TPart> part) =>
            day.Select(recorded => recorded.Data).OfType<TEvent>().Select(part).ToArray() is [_, ..] parts
                ? parts
                : null;
    }
}
