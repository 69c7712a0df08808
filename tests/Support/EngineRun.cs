using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.TestSupport;

/// <summary>The days of one run of the engine. A review is named by the day on which it is implemented.</summary>
internal sealed class EngineRun(List<IndexDay> days)
{
    public List<IndexDay> Days => days;

    public IndexDay this[string date] => days.Single(day => day.Date == Day(date));

    public static EngineRun Of(RulebookFile rulebook, MarketData market, LocalDate through)
    {
        var calculator = new Calculator(new IndexTerms(rulebook.Rulebook), market);
        return new EngineRun([.. calculator.Run(IndexState.Empty, through)]);
    }

    public IEnumerable<T> All<T>() => days.SelectMany(day => day.Determinations).OfType<T>();

    public decimal Level(string date) => this[date].Level.Levels.PriceReturn;

    /// <summary>Behind the day's close, by id.</summary>
    public Dictionary<string, double> Weights(string date) => WeightsOf(this[date].AtClose().Basket);

    /// <summary>Once the changes after the day's close are made, by id.</summary>
    public Dictionary<string, double> WeightsAfter(string date) => WeightsOf(this[date].After.Basket);

    public ReviewHeld Review(string implemented) =>
        All<ReviewHeld>().Single(review => review.Review.Implementation == Day(implemented));

    public CandidateRecord Candidate(string implemented, string id) =>
        Review(implemented).Candidates.Single(candidate => candidate.Id == id);

    /// <summary>The selected and their target weights.</summary>
    public Dictionary<string, double> Targets(string implemented) => TargetsOf(Review(implemented));

    /// <inheritdoc cref="Targets"/>
    public static Dictionary<string, double> TargetsOf(ReviewHeld review)
    {
        Dictionary<string, double> targets = [];
        foreach (var candidate in review.Candidates)
        {
            if (candidate.Weights is { } afterEachStep)
                targets.Add(candidate.Id, afterEachStep[^1]);
        }

        return targets;
    }

    private static Dictionary<string, double> WeightsOf(Basket basket)
    {
        decimal total = basket.Value();
        Dictionary<string, double> weights = [];
        foreach (var holding in basket.Constituents())
            weights.Add(holding.Id, (double)(holding.Value() / total));
        if (basket.Cash != 0)
            weights[Basket.CashId] = (double)(basket.Cash / total);
        return weights;
    }
}
