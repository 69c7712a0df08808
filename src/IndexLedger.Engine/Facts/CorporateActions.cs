namespace IndexLedger.Engine.Facts;

internal static class CorporateActions
{
    /// <summary>Shares after all the splits and stock dividends among the actions, for one share before.</summary>
    public static decimal SplitRatio(this IEnumerable<CorporateAction> actions)
    {
        decimal ratio = 1;
        foreach (var action in actions)
            ratio *= action.SplitRatio() ?? 1;
        return ratio;
    }
}
