using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Publishing;

internal sealed class PublishedDaysProjection : ITransactionProjection
{
    public Type Document => typeof(PublishedDays);

    public IReadOnlyList<Type> EventTypesRead { get; } =
    [
        typeof(LevelPublished),
        typeof(LevelRetracted),
        typeof(ErrorAbsorbed),
        typeof(DivisorChanged),
        typeof(NoticeGiven),
        typeof(ProFormaSet),
        typeof(BasketReconstituted),
    ];

    public string RowIdOf(string stream, long commit) => $"{Streams.IndexOf(stream)}/{commit}";

    public IEnumerable<PublishedDays> Project(IEnumerable<RecordedEvent> events)
    {
        foreach (var row in events.GroupBy(recorded => RowIdOf(recorded.Stamp.Stream, recorded.Stamp.Commit)))
        {
            var stamp = row.First().Stamp;
            var eventsByDay = row.GroupBy(recorded => ((Determination)recorded.Data).Date).OrderBy(day => day.Key);
            DaySummary[] days = [.. eventsByDay.Select(day => Summarise([.. day]))];
            yield return new PublishedDays(
                Id: row.Key,
                IndexId: Streams.IndexOf(stamp.Stream),
                Commit: stamp.Commit,
                FromDay: days[0].Date.DayNumber(),
                ThroughDay: days[^1].Date.DayNumber(),
                Days: days
            );
        }
    }

    IEnumerable<object> ITransactionProjection.Project(IEnumerable<RecordedEvent> events) => Project(events);

    private static DaySummary Summarise(List<RecordedEvent> day)
    {
        if (day is [{ Data: LevelRetracted retracted }])
            return SummariseRetraction(retracted.Date, day[0].Stamp);

        var levelEvent = day.Single(recorded => recorded.Data is LevelPublished);
        var level = (LevelPublished)levelEvent.Data;
        var determinations = day.ConvertAll(recorded => recorded.Data);
        return new DaySummary(
            Date: level.Date,
            Levels: level.Levels,
            Divisor: level.Divisor,
            Position: levelEvent.Position,
            Case: levelEvent.Stamp.Basis?.Case,
            Carried: level.Marks?.Carried?.Length ?? 0,
            DivisorChanges: NullIfEmpty(determinations.OfType<DivisorChanged>()),
            Notices: NullIfEmpty(determinations.OfType<NoticeGiven>()),
            Held: NullIfEmpty(determinations.OfType<ProFormaSet>().Select(set => set.ProForma.Review)),
            Implemented: NullIfEmpty(determinations.OfType<BasketReconstituted>().Select(change => change.Review)),
            Absorbs: determinations.OfType<ErrorAbsorbed>().FirstOrDefault()?.Cases
        );
    }

    private static DaySummary SummariseRetraction(LocalDate date, Stamp stamp) =>
        new(
            Date: date,
            Levels: new IndexLevels(PriceReturn: 0, TotalReturn: 0, NetReturn: 0),
            Divisor: 0,
            Position: stamp.Position,
            Case: stamp.Basis?.Case,
            Carried: 0,
            DivisorChanges: null,
            Notices: null,
            Held: null,
            Implemented: null,
            Absorbs: null,
            Retracted: true
        );

    /// <summary>Null is left out of the stored row.</summary>
    private static T[]? NullIfEmpty<T>(IEnumerable<T> items)
    {
        T[] all = [.. items];
        return all.Length > 0 ? all : null;
    }
}
