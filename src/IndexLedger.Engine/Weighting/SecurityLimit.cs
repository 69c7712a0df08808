using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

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
        timesSelectedWeight = settings.OptionalNumber("times_selected_weight", min: 1e-12m);
        timesUniverseWeight = settings.OptionalNumber("times_universe_weight", min: 1e-12m);
        timesLiquidityWeight = settings.OptionalNumber("times_liquidity_weight", min: 1e-12m);
        if (timesLiquidityWeight is not null)
        {
            (liquidity, liquiditySpread) = (
                settings.Value("liquidity"),
                settings.Number("liquidity_spread", 20, min: 1)
            );
        }

        if (UsesCaps)
            CandidateValues.Bind(CandidateValues.FloatCap, settings.Binding, required: true);

        string?[] parts =
        [
            max is { } most
                ? Words.Percent(most) + (orUniverseWeight ? " or its universe weight if greater" : "")
                : null,
            timesSelectedWeight is null ? null : $"{timesSelectedWeight} × its float-cap weight among the selected",
            timesUniverseWeight is null ? null : $"{timesUniverseWeight} × its universe weight",
            timesLiquidityWeight is null ? null : $"{timesLiquidityWeight} × its liquidity weight",
        ];
        if (parts.All(part => part is null))
        {
            settings.Problem(
                "max",
                "A cap needs max, or one of times_selected_weight, times_universe_weight, times_liquidity_weight."
            );
        }

        Name = $"the security cap of {string.Join(" and ", parts.OfType<string>())}";
    }

    public string Name { get; }

    private bool UsesCaps => orUniverseWeight || timesSelectedWeight is not null || timesUniverseWeight is not null;

    /// <summary>In the order of the remaining candidates.</summary>
    public double[] Caps(Worksheet sheet)
    {
        double[] floatCaps =
        [
            .. sheet.Remaining.Select(candidate => UsesCaps ? sheet.Needed(candidate, CandidateValues.FloatCap) : 1),
        ];
        double selected = floatCaps.Sum(),
            universe = sheet.Priced.Sum(candidate => CandidateValues.FloatCapOf(candidate, sheet.Date) ?? 0);
        double[]? liquidityWeights = timesLiquidityWeight is null ? null : LiquidityWeights(sheet);
        return
        [
            .. floatCaps.Select(
                (floatCap, at) =>
                    new[]
                    {
                        orUniverseWeight ? Math.Max(max ?? 0, floatCap / universe) : max,
                        timesSelectedWeight * floatCap / selected,
                        timesUniverseWeight * floatCap / universe,
                        timesLiquidityWeight * liquidityWeights?[at],
                    }.Min()
                    ?? double.PositiveInfinity
            ),
        ];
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
        double[] values = [.. sheet.Remaining.Select(candidate => sheet.Needed(candidate, liquidity))];
        // One name that hardly trades must not set everyone's liquidity to zero.
        double ceiling = liquiditySpread * values.Where(value => value > 0).DefaultIfEmpty(1).Min();
        double total = Math.Max(values.Sum(value => Math.Min(value, ceiling)), double.Epsilon);
        return [.. values.Select(value => Math.Min(value, ceiling) / total)];
    }
}
