using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Scoring;

/// <summary>The weighted mean of those of some values that a candidate has.</summary>
internal sealed class Mean : Measure
{
    private readonly WeightedValue[] parts;

    public Mean(Settings settings)
    {
        parts = settings.WeightedValues("of");
        Name = settings.Defines("mean");
    }

    protected override double? Of(Candidate candidate, Worksheet sheet)
    {
        double weightedSum = 0;
        double totalWeight = 0;
        foreach (var part in parts)
        {
            if (sheet.Number(candidate, part.Name) is not { } value)
                continue;
            weightedSum += part.Weight * value;
            totalWeight += part.Weight;
        }
        return totalWeight == 0 ? null : weightedSum / totalWeight;
    }
}
