using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;

namespace IndexLedger.Engine.Actions;

/// <summary>Carries out, before the open, the rulings that put a security in or take it out.</summary>
internal sealed class CommitteeChanges(Morning morning)
{
    public void Apply()
    {
        var due = morning
            .Index.Rulings.Where(ruling => morning.Previous < ruling.Date && ruling.Date <= morning.Date)
            .ToList();
        foreach (var ruling in due)
        {
            if (ruling is RemovalPrice removal)
                Remove(removal, removal.Security, "at the committee's price", removal.Price);
            else if (ruling is Forcing forcing && IsLastOfItsSecurity(forcing, due))
                Force(forcing);
        }
    }

    private static bool IsLastOfItsSecurity(Forcing forcing, List<Ruling> due)
    {
        var ofSecurity = due.OfType<Forcing>().Where(other => other.Security == forcing.Security);
        return ReferenceEquals(forcing, ofSecurity.OrderBy(other => other.Date).Last());
    }

    private void Force(Forcing forcing)
    {
        if (forcing.HasLapsedBy(forcing.Date))
            return;
        if (!forcing.In)
            Remove(forcing, forcing.Security, "forced out by the committee", price: null);
        else if (morning.Basket.Contains(forcing.Security))
            Skip(forcing, "is a constituent already");
        else
            Add(forcing);
    }

    private void Remove(Ruling ruling, string id, string cause, decimal? price)
    {
        if (morning.Basket.Find(id) is not { } holding)
            Skip(ruling, "is not a constituent");
        else if (price is null)
            morning.Remove(holding, ChangeKinds.Committee, $"{id}, {cause}");
        else
            morning.Drop(holding, ChangeKinds.Committee, $"{id}, {cause}", price);
    }

    // One that cannot join is skipped. Stopping could be for good: a close that never was cannot be imported.
    private void Add(Forcing forcing)
    {
        var security = morning.Market.Lineage(forcing.Security, morning.Previous);
        var endingToday = morning
            .ActionsOf(security.Id)
            .FirstOrDefault(action => action.EndsSecurity() && action.Type != ActionType.Successor);
        if ((security.Ending(morning.Previous) ?? endingToday) is { } ending)
        {
            Skip(forcing, $"ended with its {ending.TypeInWords()} of {ending.Date:R}");
            return;
        }
        if (morning.Pricing.RecentPrice(security, morning.Previous) is not { } price)
        {
            Skip(forcing, "has no recent close");
            return;
        }

        var oneShare = morning.Joiner(security.Id, shares: 1, price);
        decimal averageWeight = 1m / (morning.Basket.Constituents().Count() + 1);
        decimal weight = forcing.Weight ?? averageWeight;
        // An index that holds one share of each, or all that float, takes the newcomer the same way.
        decimal? givenShares = forcing.Weight is null
            ? morning.SharesOfJoiner(security.Id, morning.Previous) * JoinerScale.Of(morning)
            : null;
        bool followsShareCounts = morning.Rules.Treatment.FollowsShareCounts(morning.Date);
        var holding = oneShare with
        {
            Shares = Precision.Shares(givenShares ?? SharesToWeigh(weight, oneShare)),
            Target = morning.IsLive ? 0 : (double)weight,
            FloatShares = followsShareCounts ? morning.FloatShares(security.Id, morning.Previous) ?? 0 : 0,
        };
        string description = $"{security.Id}, forced in by the committee: added at {Words.Number(price)}";
        morning.Record(ChangeKinds.Committee, security.Id, description, [holding], flow: holding.Value());
    }

    private decimal SharesToWeigh(decimal weight, Holding oneShare)
    {
        decimal value = morning.Basket.Value() * weight / (1 - weight);
        return value / oneShare.Value();
    }

    private void Skip(Ruling ruling, string why)
    {
        // A parent rules on many securities that this index never held.
        if (morning.Index.InheritedRulings.Contains(ruling))
            return;
        string text = $"The ruling to {ruling.Describe()} changes nothing at the open: {ruling.Concerns()} {why}.";
        if (ruling is Forcing)
            text += " Reviews are still held to it.";
        morning.Notices.Add(new NoticeGiven(morning.Date, NoticeKind.RuleNotApplied, text));
    }
}
