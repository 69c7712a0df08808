using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>Puts actions and share counts on the terms of adjusted closes, so that nothing which the closes hold is applied again.</summary>
internal static class AdjustedTerms
{
    public static IEnumerable<Fact> Restate(IReadOnlyCollection<Fact> facts)
    {
        var spans = facts.OfType<CloseSpan>().Where(span => span.IsAdjusted()).ToLookup(span => span.Id);
        if (spans.Count == 0)
            return facts;
        var splits = facts
            .OfType<CorporateAction>()
            .Where(action => action.SplitRatio() is not null && IsReflected(action))
            .OrderBy(split => split.Date)
            .ToLookup(split => split.Id);
        return facts
            .Where(fact => fact is not CorporateAction action || !IsReflected(action))
            .Select(fact =>
                fact switch
                {
                    ShareCount count when splits.Contains(count.Id) => count with
                    {
                        Shares = count.Shares * LaterSplits(count.Id, count.Date),
                    },
                    CorporateAction action when splits.Contains(action.Id) => PerShare(
                        action,
                        LaterSplits(action.Id, action.Date)
                    ),
                    _ => fact,
                }
            );

        bool IsReflected(CorporateAction action) => spans[action.Id].Any(span => span.Reflects(action));

        decimal LaterSplits(string id, LocalDate date) =>
            splits[id]
                .Where(split => split.Date > date)
                .Aggregate(1m, (product, split) => product * (split.SplitRatio() ?? 1));
    }

    // A spin-off's price is the child's, so it is the ratio that changes.
    private static CorporateAction PerShare(CorporateAction action, decimal shares) =>
        action.Type == ActionType.SpinOff
            ? action with
            {
                Ratio = action.Ratio / shares,
            }
            : action with
            {
                Amount = action.Amount / shares,
                Price = action.Price / shares,
            };
}
