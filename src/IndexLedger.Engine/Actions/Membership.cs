using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Engine.Selection;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Engine.Actions;

/// <summary>The changes of a morning that come from the universe and from standing rules, not from a corporate action.</summary>
internal static class Membership
{
    /// <param name="changed">Ids whose attributes or share count changed since the previous close.</param>
    public static void Apply(Morning morning, List<string> changed)
    {
        var touched = morning.Index.TouchedMembers(morning.Previous, morning.Date);
        if (morning.Rules.BetweenReviews.Deletions)
            touched.ForEach(id => Delete(morning, id));
        foreach (string id in changed)
            FollowAttributes(morning, id);
        var before = morning.Basket;
        RemoveWhatIsDue(morning);
        if (morning.Rules.BetweenReviews.Additions == Additions.None || !morning.IsLive)
            return;

        // A spun-off child that is a member in its own right joins as one when its passing stay ends.
        var waiting = before
            .Holdings.Where(holding => holding.Pending is Pending.Joins or Pending.Leaves)
            .Select(holding => holding.Id);
        // The index's first morning also takes in the members that its base date left out for want of a close.
        var newcomers =
            morning.Previous == morning.Index.BaseDate
                ? morning
                    .Index.Members(morning.Date)
                    .Where(id =>
                        touched.Contains(id)
                        || morning.Pricing.RecentRow(morning.Index.Market[id], morning.Previous) < 0
                    )
                : touched.Where(id => !morning.Index.IsMember(id, morning.Previous));
        foreach (string id in newcomers.Union(waiting).Order(StringComparer.Ordinal).ToList())
            Add(morning, id);
    }

    public static void FollowShareCounts(Morning morning, List<string> changed)
    {
        if (morning.Rules.Treatment.ShareChange.On(morning.Date) != OnShareChange.Follow)
            return;
        foreach (string id in changed)
        {
            var security = morning.Index.Market[id];
            if (
                morning.Basket.Find(id) is not { } holding
                || !security.ShareCounts.DatesIn(morning.Previous, morning.Date).Any()
            )
            {
                continue;
            }

            decimal count = morning.Rules.Treatment.FollowedShares(security, morning.Date);
            if (count == holding.FloatShares)
                continue;
            var after = holding with
            {
                Shares =
                    holding.FloatShares == 0
                        ? holding.Shares
                        : Precision.Shares(holding.Shares / holding.FloatShares * count),
                FloatShares = count,
            };
            morning.Record(
                "share_change",
                id,
                $"{id} now has {count:N0} float shares",
                [after],
                flow: after.Value() - holding.Value()
            );
        }
    }

    private static void Delete(Morning morning, string id)
    {
        var index = morning.Index;
        int at = morning.Basket.IndexOf(id);
        if (at < 0 || index.IsMember(id, morning.Date) || !index.IsMember(id, morning.Previous))
            return;
        // A member that goes on under a new id has not left.
        if (
            morning.Actions.Any(action =>
                action is { Type: ActionType.Successor, Other: { } next }
                && action.Id == id
                && index.IsMember(next, morning.Date)
            )
        )
        {
            return;
        }

        morning.Drop(morning.Basket.Holdings[at], "deletion", $"{id} left the universe");
    }

    private static void Add(Morning morning, string id)
    {
        var security = morning.Index.Market[id];
        bool isWaiting = morning.Basket.IndexOf(id) >= 0;
        if (
            morning.Basket.Find(id) is not null
            || !morning.Index.IsMember(id, morning.Date)
            || security.Ending(morning.Previous) is not null
        )
        {
            return;
        }

        if (
            morning.Actions.Any(action =>
                action.Type == ActionType.Successor && action.Other == id && morning.Basket.Find(action.Id) is not null
            )
        )
        {
            return;
        }

        if (morning.Pricing.RecentPrice(security, morning.Previous) is not { } price)
        {
            if (!isWaiting)
            {
                morning.Record(
                    "addition",
                    id,
                    $"{id} entered the universe, and joins after its first close",
                    [new(id, 0, 0, morning.Pricing.Currency, 1, Pending.Joins)]
                );
            }

            return;
        }
        decimal shares = GivenShares.Of(morning.Rules.BetweenReviews.Additions, security, morning.Previous)
            ?? (GivenShares.Of(Additions.FloatShares, security, morning.Date) / SplitToday(morning, id))
            ?? throw new RefusalException(
                $"{id} joins the index on {morning.Date:R} and has no share count. Import one (date, id, shares)."
            );
        var holding = morning.NewHolding(id, shares, price);
        if (
            morning.Rules.Treatment.ShareChange.On(morning.Date) == OnShareChange.Follow
            && morning.Rules.BetweenReviews.Additions == Additions.FloatShares
        )
        {
            holding = holding with { FloatShares = holding.Shares };
        }

        morning.Record(
            "addition",
            id,
            $"{id} entered the universe: added at {Words.Number(price)}",
            [holding],
            flow: holding.Value()
        );
    }

    private static decimal SplitToday(Morning morning, string id) =>
        morning
            .Actions.Where(action => action.Id == id)
            .Aggregate(1m, (ratio, action) => ratio * (action.SplitRatio() ?? 1));

    private static void FollowAttributes(Morning morning, string id)
    {
        if (morning.Basket.Find(id) is not { } holding)
            return;
        var security = morning.Index.Market[id];
        var screens = morning.Rules.Selection.Select(step => step.Step).OfType<Require>();
        if (
            screens
                .Select(screen => screen.WhyNoLonger(security, morning.Previous, morning.Date))
                .OfType<string>()
                .FirstOrDefault() is
            { } reason
        )
        {
            morning.Drop(holding, "removal", $"{id} is no longer eligible ({reason})");
        }
        else if (morning.Pricing.CurrencyOf(security, morning.Date) != holding.Currency)
        {
            var moved = morning.NewHolding(id, holding.Shares, 0);
            morning.Record(
                "currency_change",
                id,
                $"{id} now trades in {moved.Currency}",
                [
                    holding with
                    {
                        Currency = moved.Currency,
                        Fx = moved.Fx,
                        Price = Precision.Price(holding.Price * holding.Fx / moved.Fx),
                    },
                ]
            );
        }
    }

    private static void RemoveWhatIsDue(Morning morning)
    {
        var treatment = morning.Rules.Treatment;
        var calendar = morning.Index.Calendar;
        // Once the days without a close are complete, notice is given; a trade during the notice does not undo it.
        (LocalDate After, LocalDate Through)? silence =
            treatment.NoClose.On(morning.Date) == OnNoClose.Drop
                ? (
                    calendar.Add(morning.Previous, -treatment.NoCloseNoticeDays - treatment.NoCloseDays),
                    calendar.Add(morning.Previous, -treatment.NoCloseNoticeDays)
                )
                : null;

        foreach (var holding in morning.Basket.Holdings)
        {
            if (holding.Pending is Pending.Leaves or Pending.LeavesOrWrittenOff)
            {
                if (morning.Index.Market[holding.Id].HasClose(morning.Previous))
                    morning.Drop(holding, "removal", $"{holding.Id} has had the close that its removal waited for");
            }
            else if (
                silence is var (after, through)
                && holding.Price > 0
                && morning.Index.Market[holding.Id] is var security
                && !security.TradedIn(after, through)
                && security.TradedIn(after.PlusMonths(-1), after)
            )
            {
                morning.Drop(holding, "removal", $"{holding.Id} had no close for {treatment.NoCloseDays} trading days");
            }
        }
    }
}
