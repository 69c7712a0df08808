using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Weighting;

/// <summary>A cap for each security: the lowest of the parts given. It loosens as one.</summary>
internal sealed class SecurityLimit
{
    private readonly double? max;
    private readonly bool orUniverseWeight;
    private readonly double? timesSelectedWeight;
    private readonly double? timesUniverseWeight;
    private readonly double? timesLiquidityWeight;
    private readonly string liquidity = "";
    private readonly double liquiditySpread;

    public SecurityLimit(Settings settings)
    {
        max = settings.OptionalFraction("max");
        orUniverseWeight = max is not null && settings.Flag("or_universe_weight");
        timesSelectedWeight = settings.OptionalNumber("times_selected_weight", min: Settings.AboveZero);
        timesUniverseWeight = settings.OptionalNumber("times_universe_weight", min: Settings.AboveZero);
        timesLiquidityWeight = settings.OptionalNumber("times_liquidity_weight", min: Settings.AboveZero);
        if (timesLiquidityWeight is not null)
        {
            liquidity = settings.Value("liquidity");
            liquiditySpread = settings.Number("liquidity_spread", fallback: 20, min: 1);
        }
        if (UsesFloatCaps)
            CandidateValues.TryBind(CandidateValues.FloatCap, settings.Binding, required: true);

        var parts = PartsInWords().ToList();
        if (parts.Count == 0)
        {
            settings.Problem(
                "max",
                "A cap needs max, or one of times_selected_weight, times_universe_weight, times_liquidity_weight."
            );
        }
        Name = $"the security cap of {string.Join(" and ", parts)}";
    }

    public string Name { get; }

    private bool UsesFloatCaps =>
        orUniverseWeight || timesSelectedWeight is not null || timesUniverseWeight is not null;

    /// <summary>In the order of the remaining candidates.</summary>
    public double[] Caps(Worksheet sheet)
    {
        double[] floatCaps =
        [
            .. sheet.Remaining.Select(candidate =>
                UsesFloatCaps ? sheet.RequiredNumber(candidate, CandidateValues.FloatCap) : 1
            ),
        ];
        double selectedCap = floatCaps.Sum();
        double universeCap = sheet.Priced.Sum(candidate => CandidateValues.FloatCapOf(candidate, sheet) ?? 0);
        double[]? liquidityWeights = timesLiquidityWeight is null ? null : LiquidityWeights(sheet);

        var caps = new double[floatCaps.Length];
        for (int i = 0; i < caps.Length; i++)
        {
            double? flat = orUniverseWeight ? Math.Max(max ?? 0, floatCaps[i] / universeCap) : max;
            double? bySelectedWeight = timesSelectedWeight * floatCaps[i] / selectedCap;
            double? byUniverseWeight = timesUniverseWeight * floatCaps[i] / universeCap;
            double? byLiquidity = timesLiquidityWeight * liquidityWeights?[i];
            double?[] parts = [flat, bySelectedWeight, byUniverseWeight, byLiquidity];
            caps[i] = parts.Min() ?? double.PositiveInfinity;
        }
        return caps;
    }

    private IEnumerable<string> PartsInWords()
    {
        if (max is { } flat)
            yield return Words.Percent(flat) + (orUniverseWeight ? " or its universe weight if greater" : "");
        if (timesSelectedWeight is not null)
            yield return $"{timesSelectedWeight} × its float-cap weight among the selected";
        if (timesUniverseWeight is not null)
            yield return $"{timesUniverseWeight} × its universe weight";
        if (timesLiquidityWeight is not null)
            yield return $"{timesLiquidityWeight} × its liquidity weight";
    }

    private double[]? LiquidityWeights(Worksheet sheet)
    {
        if (sheet.Remaining.All(candidate => sheet.Number(candidate, liquidity) is null))
        {
            sheet.Notice(
                NoticeKind.RuleNotApplied,
                $"the liquidity cap was not applied, since no selected security has a {liquidity}. Import volumes."
            );
            return null;
        }

        double[] values = [.. sheet.Remaining.Select(candidate => sheet.RequiredNumber(candidate, liquidity))];
        // One name that does not trade must not set everyone's liquidity to zero.
        double leastLiquid = values.Where(value => value > 0).DefaultIfEmpty(1).Min();
        double ceiling = liquiditySpread * leastLiquid;
        double[] limited = [.. values.Select(value => Math.Min(value, ceiling))];
        double total = Math.Max(limited.Sum(), double.Epsilon);
        return [.. limited.Select(value => value / total)];
    }
}
