using IndexLedger.Engine.Actions;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Reviews;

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
    /// <param name="kept">Reviews to take as they were implemented.</param>
    /// <param name="absorbed">A known error, for the first trading day to put right.</param>
    public IEnumerable<IndexDay> Run(
        IndexState state,
        LocalDate through,
        IReadOnlyList<ImplementedReview>? kept = null,
        ErrorAbsorbed? absorbed = null
    )
    {
        foreach (var date in terms.DaysAfter(state.Date, through, index.Calendar))
        {
            foreach (var parent in parents)
                parent.MustReach(date, market);
            bool absorbs = absorbed is not null && (terms.Rulebook.IsDerived || index.Calendar.IsOpen(date));
            var day = new DayCalculation(index, state, date, kept ?? []).Run(absorbs ? absorbed : null);
            (state, absorbed) = (day.After, absorbs ? null : absorbed);
            yield return day;
        }
    }

    /// <summary>An open as the actions and rulings recorded so far foretell it. It is never recorded.</summary>
    /// <param name="date">By default the next trading day.</param>
    public IndexDay NextOpen(IndexState state, LocalDate? date = null)
    {
        var morning = new Morning(index, state.Basket, date ?? index.Calendar.Add(state.Date, 1))
        {
            ClosesAreKnown = false,
        };
        var changes = DayCalculation.Open(morning.Run(), state);
        return new(morning.Date, state, changes, state.Apply(changes));
    }
}
