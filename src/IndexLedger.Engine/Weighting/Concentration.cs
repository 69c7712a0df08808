using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Weighting;

/// <summary>
/// Two rules by issuer: one above a limit is cut to a lower weight; then, if the large ones together are above a limit,
/// they are cut together. Both are also tested at every close.
/// </summary>
internal sealed class Concentration(Settings settings) : IStep
{
    private readonly Cut single = settings.Section("single", Cut.Read);
    private readonly double large = settings.Fraction("large_above");
    private readonly Cut together = settings.Section("together", Cut.Read);

    private string SingleRule => $"the {Words.Percent(single.Above)} limit on one issuer";
    private string TogetherRule => $"the {Words.Percent(together.Above)} limit on issuers above {Words.Percent(large)}";

    public void Apply(Worksheet sheet)
    {
        var issuers = Capping.Groups(sheet, "issuer");
        CutSingle(sheet, issuers);
        CutTogether(sheet, issuers);
    }

    /// <summary>The limits that a basket breaks at a close.</summary>
    public IEnumerable<string> Breaches(Basket basket, MarketData market, LocalDate date)
    {
        double total = (double)basket.Value();
        var issuers = basket
            .Constituents()
            .AggregateBy(
                holding => market[holding.Id].Issuer(date),
                0.0,
                (weight, holding) => weight + ((double)holding.Value() / total)
            )
            .ToList();
        foreach (var (issuer, weight) in issuers.Where(issuer => Exceeds(issuer.Value, single.Above)))
            yield return $"{issuer} weighs {Words.Percent(weight)}, above {SingleRule}";
        double sum = issuers.Where(issuer => Exceeds(issuer.Value, large)).Sum(issuer => issuer.Value);
        if (Exceeds(sum, together.Above))
            yield return $"large issuers weigh {Words.Percent(sum)} together, above {TogetherRule}";
    }

    private static bool Exceeds(double weight, double limit) => weight > limit + Capping.Tolerance;

    private void CutSingle(Worksheet sheet, List<WeightGroup> issuers)
    {
        List<WeightGroup> cut = [];
        double[] weights = [.. issuers.Select(issuer => issuer.Weight)];
        double Spread(int at) =>
            weights[at]
            * (1 - (cut.Count * single.To))
            / issuers.Index().Where(other => !cut.Contains(other.Item)).Sum(other => weights[other.Index]);

        // The weight that one gives up can lift another over the limit.
        while (
            issuers.Where((issuer, at) => !cut.Contains(issuer) && Exceeds(Spread(at), single.Above)).ToList()
                is [_, ..] offenders
        )
        {
            cut.AddRange(offenders);
        }

        if (cut.Count == issuers.Count)
        {
            Skip(sheet, SingleRule, issuers.Count);
            return;
        }
        if (cut.Count == 0)
            return;
        foreach (var (at, issuer) in issuers.Index())
            Capping.Scale(issuer.Members, cut.Contains(issuer) ? single.To : Spread(at));
        Capping.Note(sheet, SingleRule, cut);
    }

    private void CutTogether(Worksheet sheet, List<WeightGroup> issuers)
    {
        var isLarge = issuers.ToLookup(issuer => Exceeds(issuer.Weight, large));
        double sum = isLarge[true].Sum(issuer => issuer.Weight);
        if (!Exceeds(sum, together.Above))
            return;

        // None of the rest may overtake a large one, or become large itself.
        double ceiling = Math.Min(large, isLarge[true].Min(issuer => issuer.Weight) * together.To / sum);
        if (Exceeds(1 - together.To, ceiling * isLarge[false].Count()))
        {
            Skip(sheet, TogetherRule, issuers.Count);
            return;
        }
        Capping.Scale([.. isLarge[true].SelectMany(issuer => issuer.Members)], together.To);
        Capping.Note(
            sheet,
            TogetherRule,
            [.. isLarge[true], .. Capping.CapGroups([.. isLarge[false]], _ => ceiling, 1 - together.To)]
        );
    }

    private static void Skip(Worksheet sheet, string rule, int issuers)
    {
        sheet.Constraints.Add($"{rule} was skipped");
        sheet.Notice(NoticeKind.RuleNotApplied, $"{rule} cannot hold with these {issuers} issuers, and was skipped.");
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
