using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Weighting;

/// <summary>
/// Two rules by issuer: one above a limit is cut to a lower weight; then, if the large ones together are above a limit,
/// they are cut together. Both are also tested at every close.
/// </summary>
internal sealed class Concentration(Settings settings) : IStep
{
    private readonly Cut single = settings.Section("single", Cut.Read);
    private readonly double largeAbove = settings.Fraction("large_above");
    private readonly Cut together = settings.Section("together", Cut.Read);

    private string SingleRule => $"the {Words.Percent(single.Above)} limit on one issuer";
    private string TogetherRule =>
        $"the {Words.Percent(together.Above)} limit on issuers above {Words.Percent(largeAbove)}";

    public void Apply(Worksheet sheet)
    {
        var issuers = Capping.Groups(sheet, "issuer");
        CutSingle(sheet, issuers);
        CutTogether(sheet, issuers);
    }

    /// <summary>The limits that a basket breaks at a close.</summary>
    public IEnumerable<string> Breaches(Basket basket, MarketData market, LocalDate date)
    {
        double basketValue = (double)basket.Value();
        Dictionary<string, double> weights = [];
        foreach (var holding in basket.Constituents())
        {
            string issuer = market[holding.Id].Issuer(date);
            weights[issuer] = weights.GetValueOrDefault(issuer) + ((double)holding.Value() / basketValue);
        }

        foreach (var (issuer, weight) in weights)
        {
            if (Exceeds(weight, single.Above))
                yield return $"{issuer} weighs {Words.Percent(weight)}, above {SingleRule}";
        }
        double largeWeight = weights.Values.Where(weight => Exceeds(weight, largeAbove)).Sum();
        if (Exceeds(largeWeight, together.Above))
            yield return $"large issuers weigh {Words.Percent(largeWeight)} together, above {TogetherRule}";
    }

    private static bool Exceeds(double weight, double limit) => weight > limit + Capping.Tolerance;

    private static void Skip(Worksheet sheet, string rule, int issuers)
    {
        sheet.Constraints.Add($"{rule} was skipped");
        sheet.Notice(NoticeKind.RuleNotApplied, $"{rule} cannot hold with these {issuers} issuers, and was skipped.");
    }

    private void CutSingle(Worksheet sheet, List<WeightGroup> issuers)
    {
        // The weight that one gives up can lift another over the limit.
        List<WeightGroup> cut = [];
        List<WeightGroup> uncut = [.. issuers];
        while (true)
        {
            var spreadWeights = SpreadWeights(uncut, cut.Count);
            var offenders = uncut.Where((_, i) => Exceeds(spreadWeights[i], single.Above)).ToList();
            if (offenders.Count == 0)
                break;
            cut.AddRange(offenders);
            uncut.RemoveAll(offenders.Contains);
        }
        if (cut.Count == 0)
            return;
        if (uncut.Count == 0)
        {
            Skip(sheet, SingleRule, issuers.Count);
            return;
        }

        foreach (var (issuer, weight) in uncut.Zip(SpreadWeights(uncut, cut.Count)))
            Capping.Scale(issuer.Members, weight);
        foreach (var issuer in cut)
            Capping.Scale(issuer.Members, single.To);
        Capping.NoteBound(sheet, SingleRule, cut);
    }

    /// <summary>What each issuer that is not cut weighs once it has its part of what the others give up.</summary>
    private List<double> SpreadWeights(List<WeightGroup> uncut, int cutCount)
    {
        double weightLeft = 1 - (cutCount * single.To);
        double uncutWeight = uncut.Sum(issuer => issuer.Weight);
        return uncut.ConvertAll(issuer => issuer.Weight * weightLeft / uncutWeight);
    }

    private void CutTogether(Worksheet sheet, List<WeightGroup> issuers)
    {
        var large = issuers.FindAll(issuer => Exceeds(issuer.Weight, largeAbove));
        var rest = issuers.FindAll(issuer => !Exceeds(issuer.Weight, largeAbove));
        double largeWeight = large.Sum(issuer => issuer.Weight);
        if (!Exceeds(largeWeight, together.Above))
            return;

        // None of the rest may overtake a large one, or become large itself.
        double smallestLargeAfterCut = large.Min(issuer => issuer.Weight) * together.To / largeWeight;
        double ceiling = Math.Min(largeAbove, smallestLargeAfterCut);
        double weightOfRest = 1 - together.To;
        if (Exceeds(weightOfRest, ceiling * rest.Count))
        {
            Skip(sheet, TogetherRule, issuers.Count);
            return;
        }

        Capping.Scale([.. large.SelectMany(issuer => issuer.Members)], together.To);
        var atCeiling = Capping.CapGroups(rest, _ => ceiling, weightOfRest);
        Capping.NoteBound(sheet, TogetherRule, [.. large, .. atCeiling]);
    }

    private sealed record Cut(double Above, double To)
    {
        public static Cut Read(Settings settings)
        {
            var cut = new Cut(settings.Fraction("above"), settings.Fraction("to"));
            if (cut.To > cut.Above)
                settings.Problem("to", "to must be at most above.");
            return cut;
        }
    }
}
