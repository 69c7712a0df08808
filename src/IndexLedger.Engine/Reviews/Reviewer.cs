using IndexLedger.Engine.Context;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Engine.Steps;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Engine.Reviews;

/// <summary>What holding a review gives.</summary>
internal sealed record ReviewResult(ReviewHeld Record, ProForma ProForma, IReadOnlyList<NoticeGiven> Notices)
{
    /// <summary>False where only weights were set, so that the shares are on a scale of our own.</summary>
    public bool SharesAreGiven { get; init; }
}

/// <summary>Holds a review on its reference date, and gives the basket that it implements.</summary>
internal sealed class Reviewer(IndexContext index, ReviewDates review)
{
    /// <summary>
    /// What a new basket is worth, in the index currency. Being fixed, it keeps a pro forma apart from the live level.
    /// </summary>
    private const decimal Notional = 1_000_000_000;

    // A constraint that binds nothing may still add the weights up again.
    private const double Rounding = 1e-14;

    private readonly Rules rules = index.RulesFor(review);
    private readonly Reconstraint reconstraint = new(index, review);
    private readonly List<NoticeGiven> reweighingNotices = [];

    /// <summary>Of the constraints that were loosened when <see cref="Implement"/> applied them again.</summary>
    public IEnumerable<NoticeGiven> ImplementationNotices =>
        reconstraint.Notices.Concat(reweighingNotices).Where(notice => notice.Kind == NoticeKind.ConstraintLoosened);

    private Selector Selector => new(index, rules);
    private bool FollowsAdditions => rules.BetweenReviews.Additions != Additions.None;

    public ReviewResult Hold(IndexState state)
    {
        var date = review.Reference;
        var forcings = new Forcings(index.Rulings, index.Market, date);
        var basketReviews = new BasketReviews(index);
        var supplied = rules.Supplied is null ? null : basketReviews.LinesOf(review);
        var ids = (supplied?.ById.Keys ?? index.MembersFor(review))
            .Union(forcings.ForcedIn)
            .Order(StringComparer.Ordinal);
        Candidate[] members = [.. ids.Select(id => Selector.NewCandidate(id, date, state.Basket.Contains(id)))];
        var sheet = Selector.NewSheet(review, date, members, state.Memory);
        sheet.Supplied = supplied;
        if (rules.LimitsTurnover)
            NoteHeldWeights(members, state.Basket);

        var funnel = new Funnel(sheet);
        foreach (string stage in Selector.Run(sheet, forcings))
            funnel.Count(stage);
        forcings.KeepIn(sheet);
        funnel.Count(Forcings.StepName);
        if (supplied is not null)
            basketReviews.AccountForUnpriced(sheet, supplied, forcings);

        if (index.IsTakeOver(review))
            sheet.Remember(Worksheet.EveryList, sheet.Remaining);

        WeightingSteps.Run(sheet, rules.Weighting);

        var basket = BasketOf(sheet, waiting: WaitingForAClose(sheet));
        return new ReviewResult(
            ReviewRecords.Of(sheet, rules, funnel, withValues: !index.IsTrial),
            new ProForma(review, basket, sheet.Memory),
            sheet.Notices
        )
        {
            SharesAreGiven = SharesAreGiven(sheet),
        };
    }

    /// <summary>The basket after the implementation close, from the pro forma priced at that close.</summary>
    public Basket Implement(ProForma proForma, LocalDate date)
    {
        var holdings = Array.FindAll(proForma.Basket.Holdings, holding =>
            holding.Pending != Pending.LeavesOrWrittenOff
        );
        var selected = Array.FindAll(holdings, holding => holding.Target > 0 && holding.Price > 0);
        if (selected.Length == 0)
        {
            throw new RefusalException(
                $"Every security that the review of {date:R} selected has left since {review.Reference:R}. "
                    + "Check the actions and the universe."
            );
        }
        if (rules.IndexShares == IndexShares.ReferenceClose)
        {
            bool hasUnconstrained =
                FollowsAdditions && rules.Constraints.Any() && AnyJoinedSinceReference(selected, date);
            return new Basket(hasUnconstrained ? reconstraint.ApplyToSelected(holdings, date) : holdings);
        }

        var survivors = Array.FindAll(selected, holding => holding.Pending == Pending.None);
        bool reweighs = rules.IndexShares == IndexShares.ReweighedAtImplementation;
        if (!reweighs && TargetsHaveChanged(survivors, date))
            survivors = reconstraint.Apply(survivors, date);

        var sheet = Selector.NewSheet(
            review,
            date,
            Array.ConvertAll(survivors, holding => AsCandidate(holding, date)),
            proForma.Memory
        );
        if (reweighs)
            WeightingSteps.Run(sheet, rules.Weighting);
        reweighingNotices.AddRange(sheet.Notices);
        return BasketOf(sheet, waiting: holdings.Where(holding => holding.Pending == Pending.Joins));
    }

    /// <summary>Given shares hold only while no constraint has changed a weight.</summary>
    private static bool SharesAreGiven(Worksheet sheet) =>
        sheet.Remaining.All(candidate =>
            candidate.GivenShares is not null && candidate.WeightPath.Max() - candidate.WeightPath.Min() <= Rounding
        );

    private static void NoteHeldWeights(Candidate[] members, Basket held)
    {
        decimal basketValue = held.Value();
        foreach (var member in members)
            member.HeldWeight = held.Find(member.Id) is { } holding ? (double)(holding.Value() / basketValue) : 0;
    }

    /// <summary>As a member of the universe. The committee's own additions keep the weight that it gave them.</summary>
    private bool AnyJoinedSinceReference(Holding[] selected, LocalDate date)
    {
        bool HadAPrice(string id) =>
            index.Pricing.RecentRow(index.Market.Lineage(id, review.Reference), review.Reference) >= 0;
        var reviewed = index.MembersFor(review).Where(HadAPrice).Select(id => index.Market.CurrentId(id, date));
        var forcedIn = new Forcings(index.Rulings, index.Market, date).ForcedIn;
        return selected.Select(holding => holding.Id).Except(reviewed).Except(forcedIn).Any();
    }

    /// <summary>Whether any has left, joined, or taken over the weight of another since the reference date.</summary>
    private bool TargetsHaveChanged(Holding[] survivors, LocalDate date)
    {
        if (Math.Abs(survivors.Sum(holding => holding.Target) - 1) > Capping.Tolerance)
            return true;
        var endings = index.Market.Actions(review.Reference, date).Where(action => action.EndsSecurity());
        return endings.Any(ending => survivors.Any(holding => holding.Id == ending.Other));
    }

    /// <summary>
    /// Where additions are followed, a member with no recent trade joins after its next. The first morning sees to
    /// those of the base date.
    /// </summary>
    private IEnumerable<Holding> WaitingForAClose(Worksheet sheet)
    {
        if (!FollowsAdditions || review.Implementation <= index.BaseDate)
            return [];
        var untraded = sheet.Members.Where(member =>
            member.Security.Ending(sheet.Date) is null && index.Pricing.RecentRow(member.Security, sheet.Date) < 0
        );
        return untraded.Select(member => Holding.Waiting(member.Id, index.Pricing.Currency));
    }

    private Candidate AsCandidate(Holding holding, LocalDate date)
    {
        var candidate = Selector.NewCandidate(holding.Id, date, isCurrent: false);
        candidate.SetPrice(holding.Price, holding.Currency, () => holding.Fx);
        candidate.DividendDue = holding.DividendDue;
        candidate.Weight = holding.Target;
        candidate.Bound = holding.IsBound ? "a limit" : null;
        return candidate;
    }

    private Basket BasketOf(Worksheet sheet, IEnumerable<Holding> waiting)
    {
        bool sharesAreGiven = SharesAreGiven(sheet);
        bool followsShareCounts = rules.Treatment.FollowsShareCounts(sheet.Date);
        List<Holding> holdings = [.. waiting];
        foreach (var candidate in sheet.Remaining)
        {
            decimal targetValue = (decimal)candidate.Weight * Notional;
            decimal shares = sharesAreGiven ? candidate.GivenShares ?? 0 : targetValue / candidate.PriceInIndexCurrency;
            var holding = new Holding(
                candidate.Id,
                Precision.Shares(shares),
                candidate.Price,
                candidate.Currency,
                candidate.Fx
            )
            {
                Target = candidate.Weight,
                FloatShares = followsShareCounts ? sheet.FloatSharesOf(candidate) ?? 0 : 0,
                DividendDue = candidate.DividendDue
                    ?? index.Pricing.DividendsSinceClose(candidate.Security, sheet.Date),
                IsBound = FollowsAdditions && candidate.Bound is not null,
            };
            holdings.Add(holding);
        }
        return new Basket([.. holdings.OrderBy(holding => holding.Id, StringComparer.Ordinal)]);
    }
}
