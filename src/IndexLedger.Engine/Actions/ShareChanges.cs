using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Actions;

/// <summary>Keeps index shares in proportion to float shares, where the treatment follows share counts.</summary>
internal sealed class ShareChanges(Morning morning)
{
    // A count that was scaled by a split differs by less than this from the same count, scaled in another order.
    private const decimal Rounding = 1e-14m;

    /// <param name="changedIds">Those whose attributes or share count changed since the previous close.</param>
    public void Apply(List<string> changedIds)
    {
        if (!morning.Rules.Treatment.FollowsShareCounts(morning.Date))
            return;
        foreach (string id in changedIds.Select(id => morning.Market.CurrentId(id, morning.Date)))
        {
            if (morning.Basket.Find(id) is { } holding)
                Follow(holding);
        }
    }

    private void Follow(Holding holding)
    {
        if (!morning.HasNewShareCount(holding.Id))
            return;
        decimal floatShares = morning.FloatShares(holding.Id, morning.Date) ?? 0;
        if (Math.Abs(floatShares - holding.FloatShares) <= Rounding * floatShares)
            return;

        var after = holding with { FloatShares = floatShares };
        if (holding.FloatShares != 0)
        {
            decimal weightFactor = holding.Shares / holding.FloatShares;
            after = after with { Shares = Precision.Shares(weightFactor * floatShares) };
        }
        // What is bought or sold at a price that still holds a child brings its part of the child.
        Holding InStep(Holding child) =>
            child with
            {
                Shares = Precision.Shares(child.Shares * (after.Shares / holding.Shares)),
            };
        var children = SpinOffChild.InPriceOf(holding, morning).Select(InStep).ToList();

        decimal flow = after.Value() - holding.Value();
        string description = $"{holding.Id} now has {floatShares:N0} float shares";
        foreach (var child in children)
            description += $", and its child {child.Id} follows";
        morning.Record(ChangeKinds.ShareChange, holding.Id, description, [after, .. children], flow: flow);
    }
}
