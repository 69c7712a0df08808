using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Engine.Scoring;

/// <summary>The weighted mean of those of some values that a candidate has.</summary>
internal sealed class Mean : Measure
{
    private readonly (string Value, double Weight)[] parts;

    public Mean(Settings settings)
    {
        parts = settings.WeightedValues("of");
        Name = settings.Defines("mean");
    }

    protected override double? Of(Candidate candidate, Worksheet sheet)
    {
        var present = parts.Where(part => sheet.Number(candidate, part.Value) is not null).ToList();
        return present.Count == 0
            ? null
            : present.Sum(part => part.Weight * sheet.Needed(candidate, part.Value)) / present.Sum(part => part.Weight);
    }
}

/// <summary>Scores each of some values from 0 for the lowest to 100 for the highest, and takes the weighted mean. Those that lack one are excluded.</summary>
internal sealed class MeanPercentile : IStep
{
    private readonly (string Value, double Weight)[] parts;
    private readonly string name;

    public MeanPercentile(Settings settings)
    {
        parts = settings.WeightedValues("of");
        name = settings.Defines("mean_percentile");
    }

    public void Apply(Worksheet sheet)
    {
        sheet.Exclude(candidate =>
            parts.Where(part => sheet.Number(candidate, part.Value) is null).Select(part => part.Value).ToList()
                is [_, ..] lacking
                ? $"no {string.Join(", ", lacking)}"
                : null
        );
        int count = sheet.Remaining.Count;
        var sums = new double[count];
        foreach (var (value, weight) in parts)
        {
            double[] ranks = sheet
                .Remaining.Select(candidate => Worksheet.Tied(sheet.Needed(candidate, value)))
                .Ranks(RankDefinition.Average);
            for (int at = 0; at < count; at++)
                sums[at] += weight * (count == 1 ? 50 : (ranks[at] - 1) / (count - 1) * 100);
        }
        for (int at = 0; at < count; at++)
            sheet.Set(sheet.Remaining[at], name, sums[at] / parts.Sum(part => part.Weight));
    }
}
