using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.Importing;

/// <summary>Sorts the facts of an import into new ones, corrections, completions and those already recorded.</summary>
internal sealed class FactComparison
{
    private readonly FactSet given;
    private readonly LedgerView view;
    private readonly ILookup<string, PriceDay> pricesByStream;
    private readonly TickSpan givenTicks;

    // These two begin with all that was given, and lose what turns out to be recorded.
    private readonly Dictionary<LocalDate, PriceDay> newPricesByDate;
    private readonly Dictionary<string, List<Fact>> newOthersByStream;

    private readonly List<Correction> corrections = [];
    private readonly List<Correction> completions = [];
    private long unchanged;

    private FactComparison(FactSet given, LedgerView view)
    {
        this.given = given;
        this.view = view;
        pricesByStream = given.Days.ToLookup(day => Streams.Of(FactKind.Prices, day.Date));
        newPricesByDate = given.Days.ToDictionary(day => day.Date);
        newOthersByStream = given
            .Others.GroupBy(new StreamNamer().StreamOf)
            .ToDictionary(stream => stream.Key, stream => stream.ToList());
        givenTicks = TickSpan.Of(given.Others);
    }

    public static Task<FactChanges> FindChangesAsync(FactSet given, LedgerView view) =>
        new FactComparison(given, view).RunAsync();

    private async Task<FactChanges> RunAsync()
    {
        var events = await EventsToCompareAsync();
        await foreach (var known in KnownFacts.ReadByStreamAsync(view, events, MayOverlap))
        {
            foreach (var day in pricesByStream[known.Stream])
                newPricesByDate[day.Date] = KeepNew(day, known);
            if (newOthersByStream.TryGetValue(known.Stream, out var others))
                newOthersByStream[known.Stream] = KeepNew(others, known);
        }

        var added = new FactSet(
            Prices: new PriceDays([.. newPricesByDate.Values.Where(day => day.Count > 0)]),
            Others: [.. newOthersByStream.Values.SelectMany(facts => facts)]
        );
        corrections.AddRange(await WithdrawMovedActionsAsync(added));
        corrections.AddRange(await ReplacedCloses.WithdrawSpansAsync(given, corrections, view));
        added = await ShortNotice.MarkAsync(added, view);
        added = await LateAnnouncements.MarkAsync(added, view);
        return new FactChanges(added, corrections, completions, unchanged);
    }

    private async Task<EventQuery> EventsToCompareAsync()
    {
        var names = pricesByStream.Select(stream => stream.Key).Concat(newOthersByStream.Keys).ToList();
        bool isOnlyTicks = given.Prices.Count == 0 && given.Others.All(fact => fact is Tick);
        if (!isOnlyTicks || names.Count > TickSpans.MostMinutes)
            return new EventQuery([.. names.Select(StreamRange.Only)]);

        List<StreamRange> overlapping = [];
        long after = view.Position;
        foreach (string minute in names)
        {
            if (await view.Cache<TickSpans>().FindOverlapAsync(view, minute, givenTicks) is not { } position)
                continue;
            overlapping.Add(StreamRange.Only(minute));
            after = Math.Min(after, position - 1);
        }
        return new EventQuery(overlapping, after);
    }

    /// <summary>Whether an event could hold one of the given facts.</summary>
    private bool MayOverlap(object data) =>
        data switch
        {
            PriceBatch batch => newPricesByDate.ContainsKey(batch.Date),
            TickBatch batch => TickSpan.Of(batch.Times).Overlaps(givenTicks),
            _ => true,
        };

    private PriceDay KeepNew(PriceDay day, StreamFacts known)
    {
        var batch = day.ToBatch();
        List<int> newRows = [];
        for (int row = 0; row < batch.Ids.Length; row++)
        {
            var close = batch.At(row);
            if (known.ByKey.TryGetValue(close.Key(), out var was))
                Compare(close, was);
            else
                newRows.Add(row);
        }
        return newRows.Count == day.Count ? day : PriceDay.Of(batch.Only(newRows));
    }

    private List<Fact> KeepNew(List<Fact> facts, StreamFacts known)
    {
        List<Fact> newFacts = [];
        foreach (var fact in facts)
        {
            if (known.ByKey.TryGetValue(fact.Key(), out var was))
                Compare(fact, was);
            else
                newFacts.Add(fact);
        }
        return newFacts;
    }

    /// <summary>Counts a fact that is given again as unchanged, completed or corrected.</summary>
    private void Compare(Fact fact, KnownFact was)
    {
        var now = fact.CompletedBy(was.Fact);
        if (now == was.Fact)
        {
            unchanged++;
            return;
        }

        var correction = new Correction(was.Fact, now, Replaces: was.Position);
        bool onlyFillsIn = was.Fact.CompletedBy(now) == now;
        if (onlyFillsIn)
            completions.Add(correction);
        else
            corrections.Add(correction);
    }

    /// <summary>
    /// An action that comes again under its action id, with another ex-date or type, replaces the recorded one.
    /// </summary>
    private async Task<List<Correction>> WithdrawMovedActionsAsync(FactSet added)
    {
        var newActionIds = added
            .Others.OfType<CorporateAction>()
            .Where(action => action.ActionId is not null)
            .Select(action => (action.Id, action.ActionId))
            .ToHashSet();
        if (newActionIds.Count == 0)
            return [];

        var stillGiven = given.Others.OfType<CorporateAction>().Select(action => action.Key()).ToHashSet();
        StreamRange[] streams = [.. Markets.StreamsOf(FactKind.Actions), StreamRange.Under(Streams.Dividends)];
        List<Correction> withdrawals = [];
        await foreach (var known in KnownFacts.ReadAsync(view, streams))
        {
            if (known.Fact is not CorporateAction action)
                continue;
            if (newActionIds.Contains((action.Id, action.ActionId)) && !stillGiven.Contains(action.Key()))
                withdrawals.Add(known.Withdrawal());
        }
        return withdrawals;
    }

    /// <summary>Fields and ticks come in date order, so one name serves a long run of them.</summary>
    private sealed class StreamNamer
    {
        private Period? lastPeriod;
        private string lastStream = "";

        public string StreamOf(Fact fact) =>
            fact switch
            {
                FieldValue => StreamOf(fact, new Period(FactKind.Fields, fact.Date, Minute: 0)),
                Tick tick => StreamOf(fact, new Period(FactKind.Ticks, fact.Date, FactEvents.MinuteOf(tick))),
                _ => Streams.Of(fact),
            };

        private string StreamOf(Fact fact, Period period)
        {
            if (period != lastPeriod)
            {
                lastPeriod = period;
                lastStream = Streams.Of(fact);
            }
            return lastStream;
        }

        private readonly record struct Period(FactKind Kind, LocalDate Date, long Minute);
    }
}
