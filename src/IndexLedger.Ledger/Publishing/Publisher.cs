using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Reviews;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Publishing;

/// <summary>Runs the engine for one index on what one view of the ledger knows.</summary>
public sealed class Publisher(LedgerView view, IndexRecord index, Markets markets)
{
    public async Task<TradingCalendar> CalendarAsync() =>
        await Markets.LoadCalendarAsync(view, index.Rulebook.Calendar);

    /// <summary>The days that follow those published, starting from a sound state.</summary>
    public async Task<(IndexState From, Run Run)> NextAsync(LocalDate through)
    {
        var state = await History.StateAsync(view, index.Id);
        try
        {
            var absorbed = await KnownErrors.FindAsync(view, index.Id, this, state);
            var run = await RunAsync(state, through, absorbed: absorbed);
            return (state, run);
        }
        catch (RefusalException stop)
        {
            return (state, new Run(Days: [], stop));
        }
    }

    /// <summary>The days that follow <paramref name="state"/>.</summary>
    /// <param name="kept">Implemented reviews that are to stand as they were, and not be run again.</param>
    /// <param name="absorbed">A known error for the first day to put right.</param>
    public async Task<Run> RunAsync(
        IndexState state,
        LocalDate through,
        IReadOnlyList<ImplementedReview>? kept = null,
        ErrorAbsorbed? absorbed = null
    )
    {
        List<IndexDay> days = [];
        Calculator? calculator = null;
        Run EndedBy(RefusalException? stop) => new(days, stop, calculator?.Pricing) { Calculator = calculator };

        try
        {
            calculator = await CalculatorAsync(absorbed?.Corrected ?? state, through);
            foreach (var day in calculator.Run(state, through, kept, absorbed))
            {
                view.Cancellation.ThrowIfCancellationRequested();
                days.Add(day);
            }
            return EndedBy(stop: null);
        }
        catch (RefusalException stop)
        {
            return EndedBy(stop);
        }
        catch (OverflowException)
        {
            var lastDay = days.Count > 0 ? days[^1].Date : state.Date;
            return EndedBy(Run.TooLargeAfter(lastDay));
        }
    }

    public async Task<Calculator> CalculatorAsync(IndexState state, LocalDate through)
    {
        var start = await HistoryStartAsync(state, through);
        var parents = await Parents.LoadAsync(view, index.Terms, markets, start, through);
        var market = await markets.GetAsync(view, start, through);
        return new Calculator(index.Terms, market, parents);
    }

    /// <summary>The first day whose facts a run from <paramref name="state"/> reads.</summary>
    public async Task<LocalDate> HistoryStartAsync(IndexState state, LocalDate through)
    {
        var from = state.HasStarted() ? state.Date : index.Terms.BaseDate;
        var calendar = await CalendarAsync();
        var start = index.Terms.HistoryStart(from, through, calendar, state.ProFormas);
        return LocalDate.Min(start, await FirstBasket.HistoryStartAsync(view, index.Terms, state));
    }

    /// <param name="restatedUnder">The number of the case, where the days are restated.</param>
    public IEnumerable<PendingEvent> ToEvents(IEnumerable<IndexDay> days, int? restatedUnder = null) =>
        days.SelectMany(day => History.ToEvents(index.Id, day, BasisOn(day.Date, restatedUnder)));

    /// <summary>With each day's rates into the rulebook's other currencies, as this view knows them.</summary>
    internal async Task<Run> WithConversionsAsync(Run run)
    {
        var rates =
            run.Days.Count > 0 ? await RateHistory.ReadAsync(view, index, run.Days[0].Date, run.Days[^1].Date) : null;
        return rates is null ? run : run with { Days = [.. run.Days.Select(rates.AsNow)] };
    }

    private Basis BasisOn(LocalDate date, int? restatedUnder) =>
        new(
            Facts: view.Position,
            Rulebook: index.Terms.VersionOn(date),
            Engine: Calculator.EngineVersion,
            Case: restatedUnder
        );
}
