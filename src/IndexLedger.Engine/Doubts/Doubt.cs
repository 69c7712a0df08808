namespace IndexLedger.Engine.Doubts;

public enum DoubtKind
{
    Jump,
    MarketMove,
    UnconfirmedAction,
    ExitPrice,
    RateJump,
    MissingRate,
    MissingClose,
    RepeatedCloses,
    ShareChange,
    MembershipChange,
    AbsorbedError,
    SourceDisagrees,
    MissingSource,
    WaitingRow,
    ReviewWeight,
    BasketTurnover,
    ShadowBreak,
    MissingShadow,
}

/// <summary>What the size of a doubt is a part of.</summary>
public enum DoubtMeasure
{
    /// <summary>The level, in all three return types.</summary>
    Level,

    /// <summary>Total and net return alone.</summary>
    TotalReturn,

    /// <summary>The weight that moves, or that is valued on old or unchecked data.</summary>
    Weight,
}

/// <summary>A cause of a day's change that is both implausible and material.</summary>
/// <param name="Id">The security, currency or series; null where it is about many.</param>
/// <param name="Text">What was seen, and its likeliest explanation.</param>
public sealed record Doubt(
    LocalDate Date,
    DoubtKind Kind,
    string? Id,
    decimal ImpactBp,
    DoubtMeasure Measure,
    string Text
)
{
    /// <summary>Every security that it is about, where that is several.</summary>
    public string[]? Ids { get; init; }

    /// <summary>
    /// The inputs that it rests on. A release names these, so it covers no other value, and is not undone when
    /// something else changes the doubt's size.
    /// </summary>
    public string[] Evidence { get; init; } = [];

    /// <summary>The two values to choose from, where a check source disagrees.</summary>
    public Disagreement? Disagreement { get; init; }

    /// <summary>Its one id, or its several.</summary>
    public string[] Subjects() => Ids ?? (Id is null ? [] : [Id]);

    public bool IsCoveredBy(IReadOnlySet<string> evidence) => evidence.IsSupersetOf(Evidence);

    public string SizeInWords() =>
        Measure switch
        {
            DoubtMeasure.Level => $"{ImpactBp:#,0.##} bp",
            DoubtMeasure.TotalReturn => $"{ImpactBp:#,0.##} bp of total return",
            _ => $"{ImpactBp:#,0.##} bp of weight",
        };

    public string Describe() => $"{Text} [{SizeInWords()}]";
}
