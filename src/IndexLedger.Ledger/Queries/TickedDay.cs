using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Levels;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.Queries;

/// <summary>The stream of a minute that has ticks, and the index at its end.</summary>
internal sealed record TickedMinute(string Stream, Intraday After);

/// <summary>
/// An index through a day's ticks as known at a position, minute by minute. A new, late or corrected tick costs only
/// the minutes from its own.
/// </summary>
/// <param name="Minutes">In order, which is also the ordinal order of their streams' names.</param>
internal sealed record TickedDay(LocalDate Date, long Position, Intraday Open, IReadOnlyList<TickedMinute> Minutes)
{
    public async Task<TickedDay> CatchUpAsync(LedgerView view)
    {
        // A tick's stream is named in UTC, and the day is that of its exchange.
        var changedStreams = await view.StreamsAsync(
            Streams.Ticks(Date.PlusDays(-1), Date.PlusDays(1)),
            after: Position
        );
        if (changedStreams.Count == 0)
            return this with { Position = view.Position };

        string firstChanged = changedStreams[0];
        var minutes = Minutes.TakeWhile(minute => string.CompareOrdinal(minute.Stream, firstChanged) < 0).ToList();
        var outdated = Minutes.Skip(minutes.Count).ToList();
        var streams = changedStreams
            .Union(outdated.Select(minute => minute.Stream))
            .Order(StringComparer.Ordinal)
            .ToList();
        foreach (string stream in streams)
        {
            var begun = stream == firstChanged ? outdated.Find(minute => minute.Stream == stream) : null;
            var start = minutes.Count > 0 ? minutes[^1].After : Open;
            var after = await TryContinueAsync(begun, view)
                ?? start.Advance(InForce(await view.ListAsync(StreamRange.Only(stream))));
            minutes.Add(new TickedMinute(stream, after));
        }
        return new TickedDay(Date, view.Position, Open, minutes);
    }

    /// <param name="each">Told of every level on the way.</param>
    public async Task<Intraday> AtAsync(LedgerView view, Instant? instant, Action<IndicativeLevel>? each)
    {
        string? lastStream = instant is { } time ? Streams.Of(new Tick(time, Id: "", Price: 0)) : null;
        var reached = Open;
        foreach (var minute in Minutes)
        {
            if (lastStream is not null && string.CompareOrdinal(minute.Stream, lastStream) > 0)
                break;
            bool runsPastInstant = minute.After.Last?.Time > instant;
            if (each is null && !runsPastInstant)
            {
                reached = minute.After;
                continue;
            }
            var events = await view.ListAsync(StreamRange.Only(minute.Stream));
            reached = reached.Advance(InForce(events), instant, each);
        }
        return reached;
    }

    /// <summary>A minute's ticks, with its corrections and withdrawals applied.</summary>
    private static IEnumerable<TickBatch> InForce(List<RecordedEvent> minute)
    {
        if (minute.All(recorded => recorded.Is<TickBatch>()))
            return minute.Select(recorded => (TickBatch)recorded.Data);
        var changes = minute.SelectMany(recorded => FactEvents.Changes(recorded.Data));
        var latest = changes.GroupBy(change => change.Key).Select(versions => versions.Last().Fact).OfType<Fact>();
        return FactEvents.Record(new FactSet(Prices: [], [.. latest])).Select(pending => (TickBatch)pending.Data);
    }

    /// <summary>A minute that has only gained later ticks goes on from where it was; null for any other.</summary>
    private async Task<Intraday?> TryContinueAsync(TickedMinute? begun, LedgerView view)
    {
        if (begun is null)
            return null;
        var lastTime = begun.After.Last?.Time ?? Instant.MinValue;
        var events = await view.ListAsync(new EventQuery([StreamRange.Only(begun.Stream)], After: Position));
        var added = events.ConvertAll(recorded => recorded.Data);
        bool areAllLater = added.TrueForAll(data =>
            data is TickBatch batch && Instant.FromUnixTimeTicks(batch.Times.Min()) > lastTime
        );
        return areAllLater ? begun.After.Advance(added.Cast<TickBatch>()) : null;
    }
}
