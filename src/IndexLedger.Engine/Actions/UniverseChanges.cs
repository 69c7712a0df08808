using IndexLedger.Engine.Context;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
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
        if (rules.Additions == Additions.None)
            return [];
        var waiting = morning.Basket.Holdings.Where(holding => holding.Pending is Pending.Joins or Pending.Leaves);
        return [.. waiting.Select(holding => holding.Id)];
    }

    public void ApplyAdditions(List<string> waitingIds)
    {
        if (rules.Additions == Additions.None)
            return;
        var waitingSuccessors = waitingIds.Select(id => morning.Market.CurrentId(id, morning.Date));
        var entrants = Newcomers()
            .Union(waitingSuccessors)
            .Where(CanJoin)
            .Select(IdToJoinUnder)
            .Order(StringComparer.Ordinal)
            .ToList();
        if (entrants.Count == 0)
            return;

        var priced = entrants.FindAll(id => PriceOf(id) is not null);
        var refusals = JoinerScreen.Refusals(morning, priced);
        decimal scale = priced.Count > 0 ? JoinerScale.Of(morning) : 1;
        foreach (string id in entrants)
        {
            if (PriceOf(id) is not { } price)
                AwaitFirstClose(id);
            else if (refusals.TryGetValue(id, out string? reason))
                Refuse(id, reason);
            else
                Add(id, price, scale);
        }
    }

    private void DeleteIfLeft(string id)
    {
        int row = morning.Basket.IndexOf(id);
        if (row < 0 || index.IsMember(id, morning.Date) || !index.IsMember(id, morning.Previous))
            return;
        var holding = morning.Basket.Holdings[row];
        bool goesOnUnderNewId = Successions()
            .Any(action => action.Id == id && action.Other is { } successor && index.IsMember(successor, morning.Date));
        if (!goesOnUnderNewId || holding.Pending == Pending.Joins)
            morning.Remove(holding, ChangeKinds.Deletion, $"{id} left the universe");
    }

    private IEnumerable<string> Newcomers()
    {
        // A member that goes on under a new id has not entered.
        var entered = changedIds.Where(id =>
            !index.IsMember(id, morning.Previous)
            && !Successions().Any(action => action.Other == id && index.IsMember(action.Id, morning.Previous))
        );
        if (morning.Previous != index.BaseDate)
            return entered;

        // The index's first morning also takes in the members that its base date left out for want of a close.
        return entered.Union(index.Members(morning.Date).Where(id => PriceOf(id) is null));
    }

    private bool CanJoin(string id)
    {
        if (morning.Basket.Contains(id) || !index.IsMember(id, morning.Date))
            return false;
        if (morning.Market[id].Ending(morning.Date) is not null)
            return false;
        bool succeedsAConstituent = Successions()
            .Any(action => action.Other == id && morning.Basket.Contains(action.Id));
        return !succeedsAConstituent;
    }

    /// <summary>
    /// One that takes a new id today joins under the old, at its last close, and then goes on under the new.
    /// </summary>
    private string IdToJoinUnder(string id)
    {
        string formerId = morning.IdAtPreviousClose(id);
        return PriceOf(formerId) is null ? id : formerId;
    }

    private decimal? PriceOf(string id) =>
        morning.Pricing.RecentPrice(morning.Market.Lineage(id, morning.Previous), morning.Previous);

    private void Add(string id, decimal price, decimal scale)
    {
        decimal ownShares = SharesOf(id);
        var holding = morning.Joiner(id, ownShares * scale, price);
        if (morning.Rules.Treatment.FollowsShareCounts(morning.Date) && rules.Additions == Additions.FloatShares)
            holding = holding with { FloatShares = Precision.Shares(ownShares) };
        if (!morning.IsLive)
            holding = holding with { Target = (double)(holding.Value() / morning.Basket.Value()) };

        string description = $"{id} entered the universe: added at {Words.Number(price)}";
        morning.Record(ChangeKinds.Addition, id, description, [holding], flow: holding.Value());
    }

    private void Refuse(string id, string reason)
    {
        morning.LateCloses.SettleWith(id);
        string? waiting = morning.Basket.IndexOf(id) >= 0 ? id : null;
        morning.Record(
            ChangeKinds.Exclusion,
            id,
            $"{id} entered the universe, and does not join: {reason}",
            removed: waiting
        );
    }

    private void AwaitFirstClose(string id)
    {
        bool isWaitingAlready = morning.Basket.IndexOf(id) >= 0;
        if (isWaitingAlready)
            return;
        string description = $"{id} entered the universe, and joins after its first close";
        morning.Record(ChangeKinds.Addition, id, description, [Holding.Waiting(id, morning.Pricing.Currency)]);
    }

    /// <summary>On the terms of the previous close, since the day's own splits are still to be applied.</summary>
    private decimal SharesOf(string id)
    {
        if (morning.SharesOfJoiner(id, morning.Previous) is { } shares)
            return shares;
        if (morning.SharesOfJoiner(id, morning.Date) is { } sharesToday)
            return sharesToday / morning.ActionsOf(id).SplitRatio();
        throw new RefusalException(
            $"{id} joins the index on {morning.Date:R} and has no share count. Import one (date, id, shares)."
        );
    }

    private IEnumerable<CorporateAction> Successions() =>
        morning.Actions.Where(action => action.Type == ActionType.Successor);
}
