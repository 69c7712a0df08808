using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Steps;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.IndexCreation;

/// <summary>The base date of an index that is not recorded yet, as <c>calculate</c> would work it out.</summary>
/// <param name="Review">Null for a derived series, and where there is a warning.</param>
/// <param name="Warning">What the data still lacks.</param>
internal sealed record Rehearsal(FirstReview? Review, string? Warning)
{
    /// <summary>Null where there is a warning.</summary>
    public IndexLevels? Levels { get; private init; }

    /// <param name="view">The ledger as it would be with the index.</param>
    /// <exception cref="RefusalException">The review fails, and more data would not mend it.</exception>
    public static async Task<Rehearsal> HoldAsync(LedgerView view, IndexRecord index)
    {
        var baseDate = index.Terms.BaseDate;
        var lastPriced = await Markets.LastPricedAsync(view);
        if (lastPriced is null)
            return Untried("The ledger has no closes.");
        if (lastPriced < baseDate)
            return Untried($"The closes end on {lastPriced:R}, before the base date.");

        using var markets = new Markets();
        var run = await new Publisher(view, index, markets).RunAsync(IndexState.Empty, baseDate);
        int lookbackMonths = index.Rulebook.IsDerived ? 0 : index.Terms.RulesOn(baseDate).LookbackMonths;
        return run.Stop switch
        {
            null => new Rehearsal(ReviewOf(run.Days[0]), Warning: null) { Levels = run.Days[0].Level.Levels },
            MisfitException misfit => throw new RefusalException($"Nothing was recorded. {misfit.Message}", misfit),
            UnworkableRulesException fault when !fault.MayBeForLackOfData(lookbackMonths) => throw new RefusalException(
                $"Nothing was recorded, because the rulebook fails its first review. {fault.Message}",
                fault
            ),
            ParentBehindException behind => Untried(behind.Message),
            var stop => new Rehearsal(Review: null, $"The base date cannot be calculated yet. {stop.Message}"),
        };
    }

    private static Rehearsal Untried(string why) => new(Review: null, $"The rulebook is not tried yet. {why}");

    private static FirstReview? ReviewOf(IndexDay baseDay)
    {
        if (baseDay.Determinations.OfType<ReviewHeld>().FirstOrDefault() is not { } held)
            return null;

        var basket = baseDay.Determinations.OfType<BasketReconstituted>().First().Basket;
        List<FirstConstituent> selected = [];
        foreach (var candidate in held.Candidates)
        {
            if (basket.Find(candidate.Id) is not { Target: > 0 } holding)
                continue;
            selected.Add(
                new FirstConstituent(
                    candidate.Id,
                    candidate.Rank,
                    candidate.Score,
                    holding.Target,
                    holding.Shares,
                    candidate.Reason
                )
            );
        }
        return new FirstReview(
            held.Review,
            held.Funnel,
            held.Constraints,
            [.. selected.OrderByDescending(constituent => constituent.Weight)]
        );
    }
}
