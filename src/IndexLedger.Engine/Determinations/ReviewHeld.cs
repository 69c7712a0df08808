namespace IndexLedger.Engine.Determinations;

/// <summary>The full working of a review.</summary>
/// <param name="Inputs">
/// The names of the values that its steps read or made, in the order of each candidate's values.
/// </param>
/// <param name="WeightSteps">The steps that set or changed weights, in the order of each candidate's weights.</param>
/// <param name="Constraints">What bound, and what was loosened.</param>
public sealed record ReviewHeld(
    LocalDate Date,
    ReviewDates Review,
    string[] Inputs,
    string[] WeightSteps,
    FunnelStage[] Funnel,
    string[] Constraints,
    CandidateRecord[] Candidates
) : Determination(Date);

/// <summary>How many candidates a step left.</summary>
public sealed record FunnelStage(string Step, int Remaining);

public enum Outcome
{
    Selected,

    /// <summary>Eligible and ranked, but not chosen.</summary>
    NotSelected,

    /// <summary>Failed a screen, or lacked an input.</summary>
    Excluded,
}

/// <param name="Current">In the basket behind the reference date's close.</param>
/// <param name="Step">The step that let it in or kept it out.</param>
/// <param name="Values">
/// As text, numbers to 12 significant digits; empty where it had none or was out before the value was read.
/// </param>
/// <param name="Weights">After each weighting step; the last is its target weight.</param>
/// <param name="Bound">The limit that set its weight.</param>
public sealed record CandidateRecord(
    string Id,
    Outcome Outcome,
    string Step,
    string Reason,
    string[] Values,
    bool Current = false,
    int? Rank = null,
    double? Score = null,
    double[]? Weights = null,
    string? Bound = null
);
