using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.Importing;

/// <summary>A fact in force, and the position of the event that recorded it.</summary>
internal readonly record struct KnownFact(Fact Fact, long Position);

/// <summary>How some facts differ from what the ledger holds.</summary>
/// <param name="Completions">Corrections that only fill in a part left out before, such as a volume.</param>
internal sealed record FactChanges(
    FactSet Added,
    IReadOnlyList<Correction> Corrections,
    IReadOnlyList<Correction> Completions,
    long Unchanged
)
{
    public bool IsEmpty => Added.Count + Corrections.Count + Completions.Count == 0;

    /// <summary>The first day on which a change has effect on closing levels.</summary>
    public LocalDate FirstEffect =>
        Added
            .Prices.Select(batch => batch.Date)
            .Concat(Added.Others.Where(fact => fact is not Tick).Select(fact => fact.Date))
            .Concat(
                Corrections
                    .Concat(Completions)
                    .Where(correction => correction.Was is not Tick)
                    .Select(correction => correction.FirstEffect())
            )
            .DefaultIfEmpty(Dates.End)
            .Min();

    public static async Task<FactChanges> FindAsync(FactSet facts, LedgerView view)
    {
        var pricesByStream = facts.Prices.ToLookup(batch => Streams.Of(FactKind.Prices, batch.Date));
        var othersByStream = facts
            .Others.GroupBy(StreamNamer())
            .ToDictionary(stream => stream.Key, stream => stream.ToList());
        List<Correction> corrections = [],
            completions = [];
        Dictionary<LocalDate, PriceBatch> newPrices = facts.Prices.ToDictionary(batch => batch.Date);
        long unchanged = 0;

        var pricedDays = newPrices.Keys.ToHashSet();
        long[] times = [.. facts.Others.OfType<Tick>().Select(tick => tick.Time.ToUnixTimeTicks())];
        var (firstTick, lastTick) = times.Length > 0 ? (times.Min(), times.Max()) : default;
        List<string> streams = [.. pricesByStream.Select(stream => stream.Key), .. othersByStream.Keys];
        // A live feed adds to the same minute or two again and again, so those are kept in memory.
        foreach (
            string minute in streams.Count <= 2 && facts.Prices.Count == 0 && times.Length == facts.Others.Count
                ? streams.ToList()
                : []
        )
        {
            if (!(await view.ListCachedAsync(StreamRange.Only(minute))).Any(recorded => IsWanted(recorded.Data)))
                streams.Remove(minute);
        }
        await foreach (var (stream, known) in KnownByStreamAsync(view, [.. streams.Select(StreamRange.Only)], IsWanted))
        {
            foreach (var batch in pricesByStream[stream])
            {
                newPrices[batch.Date] = batch.Only([
                    .. Enumerable.Range(0, batch.Ids.Length).Where(row => IsNew(batch.At(row))),
                ]);
            }

            othersByStream.GetValueOrDefault(stream)?.RemoveAll(fact => !IsNew(fact));

            bool IsNew(Fact fact)
            {
                if (!known.TryGetValue(fact.Key(), out var was))
                    return true;
                var now = fact.CompletedBy(was.Fact);
                if (now == was.Fact)
                {
                    unchanged++;
                }
                else
                {
                    (was.Fact.CompletedBy(now) == now ? completions : corrections).Add(
                        new(was.Fact, now, was.Position)
                    );
                }

                return false;
            }
        }

        var added = new FactSet(
            [.. newPrices.Values.Where(batch => batch.Ids.Length > 0)],
            [.. othersByStream.Values.SelectMany(stream => stream)]
        );
        corrections.AddRange(await MovedActionsAsync(added, facts, view));
        corrections.AddRange(await ReplacedCloses.EndedSpansAsync(facts, corrections, view));
        return new(await ShortNotice.MarkAsync(added, view), corrections, completions, unchanged);

        bool IsWanted(object data) =>
            data switch
            {
                PriceBatch batch => pricedDays.Contains(batch.Date),
                TickBatch batch => batch.Times.Min() <= lastTick && firstTick <= batch.Times.Max(),
                _ => true,
            };
    }

    /// <summary>The facts in force in each of some streams, a stream at a time.</summary>
    public static async IAsyncEnumerable<(string Stream, Dictionary<FactKey, KnownFact> Known)> KnownByStreamAsync(
        LedgerView view,
        IReadOnlyList<StreamRange> streams,
        Func<object, bool>? isWanted = null
    )
    {
        (string Stream, Dictionary<FactKey, KnownFact> Known)? current = null;
        await foreach (var recorded in view.Read(new(streams, ByStream: true)))
        {
            if (current is { } finished && finished.Stream != recorded.Stamp.Stream)
                yield return finished;
            if (current?.Stream != recorded.Stamp.Stream)
                current = (recorded.Stamp.Stream, []);
            if (isWanted?.Invoke(recorded.Data) == false)
                continue;
            foreach (var (key, fact) in FactEvents.Changes(recorded.Data))
            {
                if (fact is null)
                    current?.Known.Remove(key);
                else
                    current?.Known[key] = new(fact, recorded.Position);
            }
        }
        if (current is { } last)
            yield return last;
    }

    public List<PendingEvent> ToEvents(LedgerView view, IEnumerable<FileRead> files, string? reason) =>
        [
            new(
                Streams.Import(view.Position, ticksOnly: FirstEffect == Dates.End),
                new ImportRecorded(
                    FirstEffect,
                    [.. files],
                    Added.Count,
                    Corrections.Count(correction => correction.Now is not null) + Completions.Count,
                    Corrections.Count(correction => correction.Now is null),
                    reason
                )
            ),
            .. FactEvents.Correct(Corrections, reason ?? ""),
            .. FactEvents.Correct(Completions, reason ?? "adds what was left out"),
            .. FactEvents.Record(Added),
        ];

    // Facts come in date order, so one name serves a long run of them.
    private static Func<Fact, string> StreamNamer()
    {
        ((FactKind, LocalDate, long) Period, string Stream) last = (default, "");
        return fact =>
            fact switch
            {
                FieldValue => Named(fact, (FactKind.Fields, fact.Date, 0)),
                Tick tick => Named(fact, (FactKind.Ticks, fact.Date, tick.Time.ToUnixTimeSeconds() / 60)),
                _ => Streams.Of(fact),
            };

        string Named(Fact fact, (FactKind, LocalDate, long) period) =>
            (last = last.Period == period ? last : (period, Streams.Of(fact))).Stream;
    }

    /// <summary>An action that comes again under its action id, with another ex-date or type, replaces the recorded one.</summary>
    private static async Task<List<Correction>> MovedActionsAsync(FactSet added, FactSet given, LedgerView view)
    {
        var named = added
            .Others.OfType<CorporateAction>()
            .Where(action => action.ActionId is not null)
            .Select(action => (action.Id, action.ActionId))
            .ToHashSet();
        if (named.Count == 0)
            return [];
        var stillGiven = given.Others.OfType<CorporateAction>().Select(action => action.Key()).ToHashSet();
        return await KnownByStreamAsync(
                view,
                [StreamRange.Under(Streams.FactsOf(FactKind.Actions)), StreamRange.Under(Streams.Dividends)]
            )
            .SelectMany(stream => stream.Known.Values)
            .Where(known =>
                known.Fact is CorporateAction action
                && named.Contains((action.Id, action.ActionId))
                && !stillGiven.Contains(action.Key())
            )
            .Select(known => new Correction(known.Fact, null, known.Position))
            .ToListAsync(view.Cancellation);
    }
}
