using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Actions;

/// <summary>Keeps index shares in proportion to float shares, where the treatment follows share counts.</summary>
internal sealed class ShareChanges(Morning morning)
{
    /// <param name="changedIds">Those whose attributes or share count changed since the previous close.</param>
    public void Apply(List<string> changedIds)
    {
        if (!morning.Rules.Treatment.FollowsShareCounts(morning.Date))
            return;
        foreach (string id in changedIds)
        {
            if (morning.Basket.Find(id) is { } holding)
                Follow(holding);
        }
    }

    private void Follow(Holding holding)
    {
        var security = morning.Market[holding.Id];
        bool hasNewCount = security.ShareCounts.DatesIn(morning.Previous, morning.Date).Any();
        if (!hasNewCount)
            return;
        decimal floatShares = morning.Rules.Treatment.FollowedShares(security, morning.Date);
        if (floatShares == holding.FloatShares)
            return;

        var after = holding with { FloatShares = floatShares };
        if (holding.FloatShares != 0)
        {
            decimal weightFactor = holding.Shares / holding.FloatShares;
            after = after with { Shares = Precision.Shares(weightFactor * floatShares) };
        }
        decimal flow = after.Value() - holding.Value();
        string description = $"{holding.Id} now has {floatShares:N0} float shares";
        morning.Record(ChangeKinds.ShareChange, holding.Id, description, [after], flow: flow);
    }
}
