using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Weighting;

internal sealed class EqualWeights : IStep
{
    public void Apply(Worksheet sheet)
    {
        foreach (var candidate in sheet.Remaining)
            candidate.Weight = 1.0 / sheet.Remaining.Count;
    }
}
