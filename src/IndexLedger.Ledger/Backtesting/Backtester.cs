using IndexLedger.Engine;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Doubts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.IndexCreation;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Backtesting;

/// <summary>Calculates variants as if they were indices, on one market and every core, and records nothing.</summary>
internal sealed class Backtester(Reading reading, BacktestRequest request, IWorkProgress progress)
{
    public async Task<Backtest> RunAsync(IReadOnlyList<Variant> variants)
    {
        reading.Actor.MustBeStaff("run a back-test");
        var through = request.Through
            ?? await Markets.LastPricedAsync(reading.View)
            ?? throw new RefusalException("The ledger holds no prices. Import some first.");
        var benchmark = await BacktestBenchmark.FindAsync(reading, request, variants);

        // As the first index would, it reads the shipped calendars that the ledger has not adopted yet.
        var calendars = await CalendarAdoption.MissingAsync(reading.View);
        var view = reading.View.With(calendars, reading.Actor.Name, reading.Ledger.Clock.GetCurrentInstant());
        var recorders = await PrepareAsync(view, variants, through);
        await CalculateAsync(view, recorders, through);

        Trial[] trials = [.. recorders.Select(recorder => recorder.ToTrial())];
        return new Backtest(request, reading.View.Position, trials, benchmark?.LevelsBeside(trials))
        {
            Notes = [.. benchmark?.NotesOn(trials) ?? []],
        };
    }

    private async Task<List<TrialRecorder>> PrepareAsync(
        LedgerView view,
        IReadOnlyList<Variant> variants,
        LocalDate through
    )
    {
        var market = await Markets.LoadCachedAsync(view, [.. Markets.CalendarStreams, .. Markets.UniverseStreams]);
        List<TrialRecorder> recorders = [];
        foreach (var variant in variants)
        {
            try
            {
                var file = await NewRulebook.SettleAsync(variant.File, view, market);
                if (file.Rulebook.BaseDate > through)
                {
                    throw new RefusalException(
                        $"Its base date, {file.Rulebook.BaseDate:R}, is after the last day, " + $"{through:R}."
                    );
                }
                recorders.Add(new TrialRecorder(variant with { File = file }, request));
            }
            catch (RefusalException refusal) when (variants.Count > 1)
            {
                throw new RefusalException($"{variant.Name}: {refusal.Message}", refusal);
            }
        }
        return recorders;
    }

    private async Task CalculateAsync(LedgerView view, List<TrialRecorder> recorders, LocalDate through)
    {
        using var markets = new Markets();
        var first = recorders.Min(recorder => recorder.Terms.BaseDate);
        int totalDays = Period.DaysBetween(first, through) + 1;
        var from = first;
        while (from <= through && recorders.Exists(recorder => !recorder.HasEnded))
        {
            var end = LocalDate.Min(through, from.PlusYears(Markets.YearsAtOnce));
            var due = recorders.FindAll(recorder => !recorder.HasEnded && recorder.Terms.BaseDate <= end);
            int daysBefore = Period.DaysBetween(first, from);
            int days = Period.DaysBetween(from, end) + 1;
            if (due.Count > 0)
            {
                await CalculateAsync(view, markets, due, from, end, share =>
                    progress.Report("Back-test", daysBefore + (share * days), totalDays)
                );
            }
            from = end.PlusDays(1);
        }
    }

    /// <param name="reportShare">Hears what part of the variants is done.</param>
    private static async Task CalculateAsync(
        LedgerView view,
        Markets markets,
        List<TrialRecorder> recorders,
        LocalDate from,
        LocalDate through,
        Action<double> reportShare
    )
    {
        var calendars = await Markets.LoadCachedAsync(view, Markets.CalendarStreams);
        Dictionary<TrialRecorder, LocalDate> starts = [];
        foreach (var recorder in recorders)
        {
            var ofFirstBasket = await FirstBasket.HistoryStartAsync(view, recorder.Terms, recorder.State);
            starts[recorder] = LocalDate.Min(HistoryStart(recorder, calendars, through), ofFirstBasket);
        }

        var market = await markets.GetAsync(view, starts.Values.Min(), through);
        market.ShareMeasures();
        var checks = await DayJudge.LoadChecksAsync(view, from, through);

        int done = 0;
        await Parallel.ForEachAsync(recorders, view.Cancellation, async (recorder, cancellation) =>
        {
            var parents = await Parents.LoadAsync(view, recorder.Terms, markets, starts[recorder], through);
            var calculator = new Calculator(recorder.Terms, market, parents) { IsTrial = true };
            recorder.Run(calculator, checks, through, cancellation);
            int doneNow = Interlocked.Increment(ref done);
            reportShare((double)doneNow / recorders.Count);
        });
    }

    private static LocalDate HistoryStart(TrialRecorder recorder, MarketData calendars, LocalDate through)
    {
        var (terms, state) = (recorder.Terms, recorder.State);
        var from = state.HasStarted() ? state.Date : terms.BaseDate;
        return terms.HistoryStart(from, through, calendars.Calendar(terms.Rulebook.Calendar), state.ProFormas);
    }
}
