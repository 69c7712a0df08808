using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Weighting;

/// <summary>The most that each group may weigh.</summary>
/// <param name="Per">The value that makes the groups.</param>
internal sealed record GroupLimit(string Per, double Max)
{
    public string Name => $"the {Per} cap of {Words.Percent(Max)}";

    public static GroupLimit Read(Settings settings) => new(settings.Value("per"), settings.Fraction("max"));
}
