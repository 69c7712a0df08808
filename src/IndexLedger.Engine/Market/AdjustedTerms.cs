using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>
/// Puts actions and share counts on the terms of adjusted closes, so that nothing which the closes hold is applied
/// again.
/// </summary>
internal static class AdjustedTerms
{
    public static IEnumerable<Fact> Restate(IReadOnlyCollection<Fact> facts)
    {
        var adjustedSpans = facts.OfType<CloseSpan>().Where(span => span.IsAdjusted()).ToLookup(span => span.Id);
        if (adjustedSpans.Count == 0)
            return facts;

        bool IsInTheCloses(Fact fact) =>
            fact is CorporateAction action && adjustedSpans[action.Id].Any(span => span.Reflects(action));

        var splits = facts
            .OfType<CorporateAction>()
            .Where(action => action.SplitRatio() is not null && IsInTheCloses(action));
        var splitsById = splits.OrderBy(split => split.Date).ToLookup(split => split.Id);
        return facts.Where(fact => !IsInTheCloses(fact)).Select(fact => AfterLaterSplits(fact, splitsById));
    }

    private static Fact AfterLaterSplits(Fact fact, ILookup<string, CorporateAction> splitsById)
    {
        decimal LaterSplits(string id) => splitsById[id].Where(split => split.Date > fact.Date).SplitRatio();

        return fact switch
        {
            ShareCount count when splitsById.Contains(count.Id) => count with
            {
                Shares = count.Shares * LaterSplits(count.Id),
            },
            CorporateAction action when splitsById.Contains(action.Id) => PerNewShare(action, LaterSplits(action.Id)),
            _ => fact,
        };
    }

    // A spin-off's price is the child's, so it is the ratio that changes.
    private static CorporateAction PerNewShare(CorporateAction action, decimal splitRatio) =>
        action.Type == ActionType.SpinOff
            ? action with
            {
                Ratio = action.Ratio / splitRatio,
            }
            : action with
            {
                Amount = action.Amount / splitRatio,
                Price = action.Price / splitRatio,
            };
}
