namespace IndexLedger.Engine.Checks;

public enum FindingKind
{
    Jump,
    SplitWithoutJump,
    UnitChange,
    Stale,
    Gap,
    NotDaily,
    DividendAbovePrice,
    ClosedDay,
    UnknownId,
    ReservedId,
    RepeatedAction,
    Adjusted,
    StaleShareCount,
    TermsPerOldShare,
    UnconfirmedAction,
    RateJump,
    ShareCountJump,
    CutShort,
    AfterEnding,
    BasketTurnover,
}

/// <summary>Something in the facts that is possible, but more likely a mistake.</summary>
/// <param name="Date">The day, or the first of the days, that it is about.</param>
/// <param name="Id">Null where it is about many securities.</param>
public sealed record Finding(LocalDate Date, string? Id, FindingKind Kind, string Text)
{
    /// <summary>The last day that it is about.</summary>
    public LocalDate Through { get; init; } = Date;

    /// <summary>An action would be applied twice, so an import that brings this about is refused.</summary>
    public bool Refuses { get; init; }
}
