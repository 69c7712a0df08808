using IndexLedger.Engine.Context;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Engine.Steps;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Engine.Reviews;

/// <summary>
/// Shares out the target weight of those that left a review's basket, within the review's constraints.
/// </summary>
internal sealed class Reconstraint(IndexContext index, ReviewDates review)
{
    private readonly Rules rules = index.RulesFor(review);

    /// <summary>Of any constraint that had to give way.</summary>
    public List<NoticeGiven> Notices { get; } = [];

    /// <returns>The holdings with their new targets, and their shares changed in proportion.</returns>
    public Holding[] Apply(Holding[] survivors, LocalDate date)
    {
        double total = survivors.Sum(holding => holding.Target);
        var sheet = SheetOf(survivors, date);
        var candidates = sheet.Remaining.ToArray();
        foreach (var (holding, candidate) in survivors.Zip(candidates))
            candidate.Weight = holding.Target / total;

        // Funds have been told of the selection, so no step may change it now.
        int earlierNotices = sheet.Notices.Count;
        WeightingSteps.Run(sheet, [.. rules.Constraints.Where(named => named.Step is not MinimumInvestment)]);
        Notices.AddRange(sheet.Notices.Skip(earlierNotices));
        var reweighed = survivors.Zip(candidates, (holding, candidate) =>
            WithWeight(holding, candidate, holding.Target / total)
        );
        return [.. reweighed.Where(holding => holding.Target > 0)];
    }

    /// <summary>Holdings with no target, such as spun-off children, stay as they are.</summary>
    public Holding[] ApplyToSelected(Holding[] holdings, LocalDate date)
    {
        var wasSelected = holdings.ToLookup(holding => holding.Target > 0 && holding.Price > 0);
        if (!wasSelected[true].Any())
            return holdings;

        var constrained = Apply([.. wasSelected[true]], date);
        return [.. constrained.Concat(wasSelected[false]).OrderBy(holding => holding.Id, StringComparer.Ordinal)];
    }

    private Holding WithWeight(Holding holding, Candidate candidate, double proRataWeight)
    {
        decimal change = (decimal)(candidate.Weight / proRataWeight);
        bool marksBounds = rules.BetweenReviews.Additions != Additions.None;
        return holding with
        {
            Shares = Precision.Shares(holding.Shares * change),
            Target = candidate.Weight,
            IsBound = holding.IsBound || (marksBounds && candidate.Bound is not null),
        };
    }

    /// <summary>
    /// The survivors, with what the constraints read of them and of the universe on the reference date.
    /// </summary>
    private Worksheet SheetOf(Holding[] survivors, LocalDate date)
    {
        var selector = new Selector(index, rules);
        var reference = review.Reference;
        var memberIds = index.MembersFor(review).ToHashSet();
        var members = memberIds
            .Order(StringComparer.Ordinal)
            .Select(id => selector.NewCandidate(id, reference, isCurrent: false))
            .ToList();
        var sheet = selector.NewSheet(
            review,
            reference,
            members,
            memory: new Dictionary<string, string[]>(),
            factsDate: date
        );
        if (rules.ConstraintsReadHistory)
        {
            foreach (var named in rules.UniverseScreens)
                named.Step.Apply(sheet);
            selector.Admit(sheet);
        }

        sheet.Remaining = [.. survivors.Select(holding => CandidateOf(holding, members, sheet, date))];
        if (!rules.ConstraintsReadHistory)
            return sheet;
        foreach (var measure in rules.Selection.Select(named => named.Step).OfType<Measure>())
            measure.Apply(sheet);
        return sheet;
    }

    /// <summary>As the review knew it, under a former id if need be; one that joined later, as it now is.</summary>
    private Candidate CandidateOf(Holding holding, List<Candidate> members, Worksheet sheet, LocalDate date)
    {
        var security = index.Market.Lineage(holding.Id, date);
        var known = members.Find(member => member.Id == holding.Id && member.Price > 0)
            ?? members.Find(member => security.FormerIds.Contains(member.Id) && member.Price > 0);
        if (known is not null && sheet.Priced.Contains(known))
            return known;

        var candidate = new Candidate(security, isCurrent: false);
        candidate.SetPrice(holding.Price, holding.Currency, () => holding.Fx);
        return candidate;
    }
}
