using IndexLedger.Engine.Actions;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Levels;

/// <summary>
/// Works out an index's days. The daily run, a back-calculation, a what-if, a restatement and a verification all come through here.
/// </summary>
public sealed class Calculator(IndexTerms terms, MarketData market, params IReadOnlyList<ParentIndex> parents)
{
    /// <summary>Recorded with every determination. Raise it when the same inputs would give other determinations.</summary>
    public const int EngineVersion = 1;

    private readonly IndexContext index = new(terms, market, parents);

    public Pricing Pricing => index.Pricing;

    /// <summary>The days after <paramref name="state"/>, lazily. A day that cannot be calculated throws, and yields nothing of itself.</summary>
    public IEnumerable<IndexDay> Run(IndexState state, LocalDate through)
    {
        foreach (var date in terms.DaysAfter(state.Date, through, index.Calendar))
        {
            foreach (var parent in parents) parent.MustReach(date, market);
            var day = new DayCalculation(index, state, date).Run();
            state = day.After;
            yield return day;
        }
    }

    /// <summary>The next trading day's open, from the actions and deletions recorded so far. It is a forecast, and is never recorded.</summary>
    public IndexDay NextOpen(IndexState state)
    {
        var date = index.Calendar.Add(state.Date, 1);
        var changes = DayCalculation.Open(new Morning(index, state.Basket, date) { ClosesAreKnown = false }.Run(), state);
        return new(date, state, changes, state.Apply(changes));
    }
}
