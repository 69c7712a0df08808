using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Reviews;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Publishing;

/// <summary>Days as the engine gives them, and what stopped it before the last one asked for.</summary>
public sealed record Run(IReadOnlyList<IndexDay> Days, RefusalException? Stop, Pricing? Pricing = null);

/// <summary>Runs the engine for one index on what one view of the ledger knows.</summary>
public sealed class Publisher(LedgerView view, IndexRecord index, Markets markets)
{
    public async Task<TradingCalendar> CalendarAsync() =>
        (await Markets.LoadCachedAsync(view, Markets.CalendarStreams)).Calendar(index.Rulebook.Calendar);

    /// <summary>The days that follow those published, starting from a sound state.</summary>
    public async Task<(IndexState From, Run Run)> NextAsync(LocalDate through)
    {
        var state = await History.StateAsync(view, index.Id);
        try
        {
            return (
                state,
                await RunAsync(state, through, absorbed: await KnownErrors.FindAsync(view, index.Id, this, state))
            );
        }
        catch (RefusalException stop)
        {
            return (state, new([], stop));
        }
    }

    /// <summary>The days that follow <paramref name="state"/>.</summary>
    public async Task<Run> RunAsync(
        IndexState state,
        LocalDate through,
        IReadOnlyList<ImplementedReview>? kept = null,
        ErrorAbsorbed? absorbed = null
    )
    {
        List<IndexDay> days = [];
        Pricing? pricing = null;
        try
        {
            var calculator = await CalculatorAsync(absorbed?.Corrected ?? state, through);
            pricing = calculator.Pricing;
            foreach (var day in calculator.Run(state, through, kept, absorbed))
            {
                view.Cancellation.ThrowIfCancellationRequested();
                days.Add(day);
            }
            return new(days, null, pricing);
        }
        catch (RefusalException stop)
        {
            return new(days, stop, pricing);
        }
        catch (OverflowException error)
        {
            return new(
                days,
                new(
                    $"A number grew too large on the day after {(days.Count > 0 ? days[^1].Date : state.Date):R}. Check that day's prices, ratios and rates.",
                    error
                ),
                pricing
            );
        }
    }

    public async Task<Calculator> CalculatorAsync(IndexState state, LocalDate through)
    {
        var start = await HistoryStartAsync(state, through);
        List<ParentIndex> parents = [];
        foreach (string id in index.Terms.Parents)
        {
            var parent = await IndexRecord.GetAsync(view, id);
            var days = (await History.DaysAsync(view, id, start, through)).ConvertAll(day => day.Day);
            // The next open of an underlying that is itself built on an index needs that index too.
            var engine =
                index.Rulebook.IsDerived && parent.Terms.Parents.Count > 0 && days is [var first, ..]
                    ? await new Publisher(view, parent, markets).CalculatorAsync(first.After, through)
                    : null;
            parents.Add(new(id, parent.Terms, days) { Engine = engine });
        }
        return new(index.Terms, await markets.GetAsync(view, start, through), parents);
    }

    public async Task<LocalDate> HistoryStartAsync(IndexState state, LocalDate through) =>
        index.Terms.HistoryStart(
            state.HasStarted() ? state.Date : index.Terms.BaseDate,
            through,
            await CalendarAsync(),
            state.ProFormas
        );

    public IEnumerable<PendingEvent> ToEvents(IEnumerable<IndexDay> days, int? restatedUnder = null) =>
        days.SelectMany(day =>
            History.ToEvents(
                index.Id,
                day,
                new(view.Position, index.Terms.VersionOn(day.Date), Calculator.EngineVersion, restatedUnder)
            )
        );
}
