using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Scoring;

/// <summary>Names the value that the review reports as the score.</summary>
internal sealed class Score : Measure
{
    private readonly string of;
    private readonly bool fromZ;
    private readonly double limit;

    public Score(Settings settings)
    {
        of = settings.Value("of");
        fromZ = settings.Flag("from_z");
        limit = settings.OptionalNumber("limit", min: 1e-12m) ?? double.PositiveInfinity;
        settings.Binding.Defined.Add(Name = CandidateValues.Score);
    }

    protected override double? Of(Candidate candidate, Worksheet sheet)
    {
        if (sheet.Number(candidate, of) is not { } value)
            return null;
        value = Math.Clamp(value, -limit, limit);
        return !fromZ ? value
            : value > 0 ? 1 + value
            : 1 / (1 - value);
    }
}
