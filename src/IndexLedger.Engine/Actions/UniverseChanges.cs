using IndexLedger.Engine.Context;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Actions;

/// <summary>Follows, between reviews, the members that leave and enter the universe.</summary>
internal sealed class UniverseChanges(Morning morning)
{
    private readonly IndexContext index = morning.Index;
    private readonly BetweenReviews rules = morning.Rules.BetweenReviews;
    private readonly List<string> changedIds = morning.Index.MembershipChanges(morning.Previous, morning.Date);

    public void ApplyDeletions()
    {
        if (rules.Deletions)
            changedIds.ForEach(DeleteIfLeft);
    }

    /// <summary>
    /// Members that still lack a first close, and spun-off children. A child that is a member in its own right joins as
    /// one when its passing stay ends.
    /// </summary>
    public List<string> WaitingToJoin()
    {
        if (!TakesAdditions)
            return [];
        var waiting = morning.Basket.Holdings.Where(holding => holding.Pending is Pending.Joins or Pending.Leaves);
        return [.. waiting.Select(holding => holding.Id)];
    }

    public void ApplyAdditions(List<string> waitingIds)
    {
        if (!TakesAdditions)
            return;
        var ids = Newcomers().Union(waitingIds).Order(StringComparer.Ordinal).ToList();
        foreach (string id in ids)
        {
            if (CanJoin(id))
                Add(morning.Market[id]);
        }
    }

    private bool TakesAdditions => rules.Additions != Additions.None && morning.IsLive;

    private void DeleteIfLeft(string id)
    {
        int row = morning.Basket.IndexOf(id);
        if (row < 0 || index.IsMember(id, morning.Date) || !index.IsMember(id, morning.Previous))
            return;
        bool goesOnUnderNewId = Successions()
            .Any(action => action.Id == id && action.Other is { } successor && index.IsMember(successor, morning.Date));
        if (!goesOnUnderNewId)
            morning.Drop(morning.Basket.Holdings[row], ChangeKinds.Deletion, $"{id} left the universe");
    }

    private IEnumerable<string> Newcomers()
    {
        if (morning.Previous != index.BaseDate)
            return changedIds.Where(id => !index.IsMember(id, morning.Previous));

        // The index's first morning also takes in the members that its base date left out for want of a close.
        return index
            .Members(morning.Date)
            .Where(id =>
                changedIds.Contains(id) || morning.Pricing.RecentRow(morning.Market[id], morning.Previous) < 0
            );
    }

    private bool CanJoin(string id)
    {
        if (morning.Basket.Contains(id) || !index.IsMember(id, morning.Date))
            return false;
        if (morning.Market[id].Ending(morning.Previous) is not null)
            return false;
        bool succeedsAConstituent = Successions()
            .Any(action => action.Other == id && morning.Basket.Contains(action.Id));
        return !succeedsAConstituent;
    }

    private void Add(Security security)
    {
        string id = security.Id;
        if (morning.Pricing.RecentPrice(security, morning.Previous) is not { } price)
        {
            AwaitFirstClose(id);
            return;
        }

        var holding = morning.NewHolding(id, SharesOf(security), price);
        if (morning.Rules.Treatment.FollowsShareCounts(morning.Date) && rules.Additions == Additions.FloatShares)
            holding = holding with { FloatShares = holding.Shares };
        string description = $"{id} entered the universe: added at {Words.Number(price)}";
        morning.Record(ChangeKinds.Addition, id, description, [holding], flow: holding.Value());
    }

    private void AwaitFirstClose(string id)
    {
        bool isWaitingAlready = morning.Basket.IndexOf(id) >= 0;
        if (isWaitingAlready)
            return;
        var placeholder = new Holding(id, Shares: 0, Price: 0, morning.Pricing.Currency, Fx: 1, Pending.Joins);
        string description = $"{id} entered the universe, and joins after its first close";
        morning.Record(ChangeKinds.Addition, id, description, [placeholder]);
    }

    /// <summary>On the terms of the previous close, since the day's own splits are still to be applied.</summary>
    private decimal SharesOf(Security security)
    {
        if (rules.SharesOfJoiner(security, morning.Previous) is { } shares)
            return shares;
        if (security.FloatShares(morning.Date) is { } sharesToday)
            return sharesToday / morning.Actions.Where(action => action.Id == security.Id).SplitRatio();
        throw new RefusalException(
            $"{security.Id} joins the index on {morning.Date:R} and has no share count. Import one (date, id, shares)."
        );
    }

    private IEnumerable<CorporateAction> Successions() =>
        morning.Actions.Where(action => action.Type == ActionType.Successor);
}
