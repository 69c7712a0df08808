using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Scoring;

/// <summary>Names the value that the review reports as the score.</summary>
internal sealed class Score : Measure
{
    private readonly string source;
    private readonly bool fromZ;
    private readonly double limit;

    public Score(Settings settings)
    {
        source = settings.Value("of");
        fromZ = settings.Flag("from_z");
        limit = settings.OptionalNumber("limit", min: Settings.AboveZero) ?? double.PositiveInfinity;
        Name = CandidateValues.Score;
        settings.Binding.Defined.Add(Name);
    }

    protected override double? Of(Candidate candidate, Worksheet sheet)
    {
        if (sheet.Number(candidate, source) is not { } value)
            return null;
        double limited = Math.Clamp(value, -limit, limit);
        return fromZ ? PositiveScore(limited) : limited;
    }

    private static double PositiveScore(double z) => z > 0 ? 1 + z : 1 / (1 - z);
}
