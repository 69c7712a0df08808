using IndexLedger.Engine.Steps;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Engine.Scoring;

/// <summary>
/// Scores each of some values from 0 for the lowest to 100 for the highest, and takes the weighted mean. Those that
/// lack one are excluded.
/// </summary>
internal sealed class MeanPercentile : IStep
{
    private readonly WeightedValue[] parts;
    private readonly string name;

    public MeanPercentile(Settings settings)
    {
        parts = settings.WeightedValues("of");
        name = settings.Defines("mean_percentile");
    }

    public void Apply(Worksheet sheet)
    {
        sheet.Exclude(candidate => WhyNotScored(candidate, sheet));
        var candidates = sheet.Remaining;
        var weightedSums = new double[candidates.Count];
        foreach (var part in parts)
        {
            var values = candidates.Select(candidate =>
                Worksheet.RoundForTies(sheet.RequiredNumber(candidate, part.Name))
            );
            double[] ranks = values.Ranks(RankDefinition.Average);
            for (int i = 0; i < candidates.Count; i++)
                weightedSums[i] += part.Weight * Percentile(ranks[i], candidates.Count);
        }

        double totalWeight = parts.Sum(part => part.Weight);
        for (int i = 0; i < candidates.Count; i++)
            sheet.Set(candidates[i], name, weightedSums[i] / totalWeight);
    }

    private static double Percentile(double rank, int count) => count == 1 ? 50 : (rank - 1) / (count - 1) * 100;

    private string? WhyNotScored(Candidate candidate, Worksheet sheet)
    {
        var lacking = parts.Select(part => part.Name).Where(value => sheet.Number(candidate, value) is null).ToList();
        return lacking.Count > 0 ? $"no {string.Join(", ", lacking)}" : null;
    }
}
