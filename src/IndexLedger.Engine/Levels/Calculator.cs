using IndexLedger.Engine.Actions;
using IndexLedger.Engine.Context;
using IndexLedger.Engine.Derived;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Doubts;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Levels;

/// <summary>
/// Works out an index's days. The daily run, a back-calculation, a what-if, a restatement and a verification all come
/// through here.
/// </summary>
public sealed class Calculator(IndexTerms terms, MarketData market, params IReadOnlyList<ParentIndex> parents)
{
    /// <summary>Recorded with every determination. Raise it when the same inputs would give other ones.</summary>
    public const int EngineVersion = 2;

    private readonly IndexContext index = ContextOf(terms, market, parents);

    public Pricing Pricing => index.Pricing;

    /// <inheritdoc cref="IndexContext.IsTrial"/>
    internal bool IsTrial
    {
        get => index.IsTrial;
        init => index.IsTrial = value;
    }

    /// <summary>
    /// The days after <paramref name="state"/>, lazily. A day that cannot be calculated throws, and yields nothing.
    /// </summary>
    /// <param name="kept">Reviews to take as they were implemented.</param>
    /// <param name="absorbed">A known error, for the first trading day to put right.</param>
    public IEnumerable<IndexDay> Run(
        IndexState state,
        LocalDate through,
        IReadOnlyList<ImplementedReview>? kept = null,
        ErrorAbsorbed? absorbed = null
    )
    {
        var basketReviews = new BasketReviews(index);
        List<ImplementedReview> standing =
        [
            .. (kept ?? []).Where(review => basketReviews.StillStands(review.Change.Review)),
        ];
        foreach (var date in terms.DaysAfter(state.Date, through, index.Calendar))
        {
            foreach (var parent in parents)
                parent.RequirePublishedThrough(date, market);

            var journal = new DayJournal(state, date);
            var latePoints = GrossAndNet.Zero;
            if (absorbed is not null && (terms.Rulebook.IsDerived || index.Calendar.IsOpen(date)))
            {
                journal.Record(absorbed with { Date = date });
                latePoints = absorbed.Points;
                absorbed = null;
            }

            if (terms.RulebookOn(date).Derivation is { } derivation)
            {
                var day = new SeriesDay(index.Pricing, parents[0], journal.State, date)
                {
                    Underlyings = parents,
                    ResetsWeights = ResetsWeightsOn(date),
                };
                journal.Record(SeriesCalculation.Run(derivation, day, terms.Rulebook.BaseValue));
            }
            else
            {
                var reviews = new DayReviews(index, terms, journal, standing);
                new DayCalculation(index, journal, reviews).Run(latePoints);
            }

            state = journal.State;
            yield return journal.ToDay();
        }
    }

    /// <summary>An open as the actions and rulings recorded so far foretell it. It is never recorded.</summary>
    /// <param name="date">By default the next trading day.</param>
    public IndexDay NextOpen(IndexState state, LocalDate? date = null)
    {
        var day = date ?? index.Calendar.Add(state.Date, 1);
        var morning = new Morning(index, state.Basket, day) { ClosesAreKnown = false, Memory = state.Memory }.Run();
        var changes = Opening.Determinations(morning, state);
        return new IndexDay(day, Before: state, changes, After: state.Apply(changes));
    }

    /// <summary>
    /// What is implausible and material in a day that this calculator, or an earlier one, determined.
    /// </summary>
    public List<Doubt> Doubts(IndexDay day, CheckValues? checks = null) => JudgeOf(day, checks).Of(day);

    /// <summary>
    /// The part of a day's level that rests on each currency's rate, or on a series of interest rates.
    /// </summary>
    public Dictionary<string, double> RatesRead(IndexDay day) => JudgeOf(day, checks: null).RatesRead(day);

    private bool ResetsWeightsOn(LocalDate date) =>
        terms.RulebookOn(date).Resets is not { } resets
        || resets.Near(date, index.Calendar).Any(reset => reset.Implementation == date);

    private DayDoubts JudgeOf(IndexDay day, CheckValues? checks)
    {
        var rulebook = terms.RulebookOn(day.Date);
        return new DayDoubts(Pricing, rulebook.Checks.Limits)
        {
            Checks = checks ?? new CheckValues(),
            WeighsByShares = rulebook.Inputs.Any(need => need.Kind == FactKind.Shares),
            OtherCurrencies = rulebook.OtherCurrencies,
            Series = rulebook.IsDerived ? SeriesInputsOf(rulebook, day.Date) : null,
        };
    }

    private SeriesInputs SeriesInputsOf(Rulebook rulebook, LocalDate date)
    {
        IUnderlying underlying = parents[0];
        var parts = (rulebook.Derivation as Composite)?.Parts ?? [new CompositePart(underlying.Id, Weight: 1)];
        string CurrencyOf(CompositePart part) => parents.First(parent => parent.Id == part.Id).Terms.Rulebook.Currency;

        bool isHedged = rulebook.Inputs.Any(need => need.Kind == FactKind.Fx);
        string? factorField = rulebook.Inputs.FirstOrDefault(need => need.Kind == FactKind.Fields)?.Name;
        return new SeriesInputs(
            [.. parts.Select(part => (CurrencyOf(part), (double)part.Weight))],
            Hedged: isHedged ? underlying.On(date).After.Basket : null,
            Interest: rulebook.Inputs.FirstOrDefault(need => need.Kind == FactKind.Rates)?.Name,
            Factors: factorField is null ? null : new PriceFactors(factorField, underlying.On(date).After.Basket)
        );
    }

    private static IndexContext ContextOf(IndexTerms terms, MarketData market, IReadOnlyList<ParentIndex> parents)
    {
        List<Ruling> inherited = [.. parents.SelectMany(parent => parent.RulingsFollowedBy(terms))];
        return new IndexContext(terms.Rulebooks, market)
        {
            BaseDate = terms.BaseDate,
            // Its own come last, and so prevail on the same day.
            Rulings = [.. inherited, .. terms.Rulings],
            InheritedRulings = inherited,
            ParentUniverses = parents.ToDictionary(
                parent => ParentIndex.Prefix + parent.Id,
                parent => new Lazy<Universe>(() => parent.Constituents(market))
            ),
        };
    }
}
