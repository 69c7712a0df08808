using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Levels;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.Queries;

/// <summary>An index through a day's ticks as known at a position, minute by minute. A new, late or corrected tick costs only the minutes from its own.</summary>
/// <param name="Minutes">The stream of each minute that has ticks, in order, and the index at its end.</param>
internal sealed record TickedDay(
    LocalDate Date,
    long Position,
    Intraday Open,
    IReadOnlyList<(string Stream, Intraday After)> Minutes
)
{
    private const int MostMinutesCached = 2;

    public async Task<TickedDay> CatchUpAsync(LedgerView view)
    {
        // A tick's stream is named in UTC, and the day is that of its exchange.
        var day = Streams.Ticks(Date.PlusDays(-1), Date.PlusDays(1));
        if (await view.StreamsAsync(day, after: Position) is not [var first, ..] touched)
            return this with { Position = view.Position };
        List<(string Stream, Intraday After)> minutes =
        [
            .. Minutes.TakeWhile(minute => string.CompareOrdinal(minute.Stream, first) < 0),
        ];
        string[] streams =
        [
            .. touched.Union(Minutes.Skip(minutes.Count).Select(minute => minute.Stream)).Order(StringComparer.Ordinal),
        ];
        foreach (string stream in streams)
        {
            var events =
                streams.Length <= MostMinutesCached
                    ? await view.ListCachedAsync(StreamRange.Only(stream))
                    : await view.ListAsync(StreamRange.Only(stream));
            var known = stream == first ? Minutes.ElementAtOrDefault(minutes.Count) : default;
            var added = events
                .Where(recorded => recorded.Position > Position)
                .Select(recorded => recorded.Data)
                .ToList();
            bool onlyGoesOn =
                known.Stream == stream
                && added.TrueForAll(data =>
                    data is TickBatch batch && !(Instant.FromUnixTimeTicks(batch.Times.Min()) <= known.After.Last?.Time)
                );
            minutes.Add(
                (
                    stream,
                    onlyGoesOn
                        ? known.After.Advance(added.Cast<TickBatch>())
                        : (minutes is [.., var last] ? last.After : Open).Advance(InForce(events))
                )
            );
        }
        return new(Date, view.Position, Open, minutes);
    }

    /// <param name="each">Told of every level on the way.</param>
    public async Task<Intraday> AtAsync(LedgerView view, Instant? instant, Action<IndicativeLevel>? each)
    {
        string last = instant is { } at ? Streams.Of(new Tick(at, "", 0)) : "~";
        var index = Open;
        foreach (var (stream, after) in Minutes.TakeWhile(minute => string.CompareOrdinal(minute.Stream, last) <= 0))
        {
            index =
                each is null && !(after.Last?.Time > instant)
                    ? after
                    : index.Advance(InForce(await view.ListAsync(StreamRange.Only(stream))), instant, each);
        }

        return index;
    }

    private static IEnumerable<TickBatch> InForce(IReadOnlyList<RecordedEvent> minute)
    {
        if (minute.All(recorded => recorded.Is<TickBatch>()))
            return minute.Select(recorded => (TickBatch)recorded.Data);
        var latest = minute
            .SelectMany(recorded => FactEvents.Changes(recorded.Data))
            .GroupBy(change => change.Key, (_, versions) => versions.Last().Fact)
            .OfType<Fact>();
        return FactEvents.Record(new([], [.. latest])).Select(pending => (TickBatch)pending.Data);
    }
}
