using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Governance;

public enum Verdict
{
    Committee,
    Restate,
    Keep,
}

/// <summary>What a policy needs to know of an error.</summary>
/// <param name="AgeDays">Trading days from <paramref name="First"/> to <paramref name="NextUnpublished"/>.</param>
/// <param name="OnlyActions">Every fact that changed is a corporate action.</param>
public sealed record ErrorFound(
    LocalDate First,
    LocalDate NextUnpublished,
    int AgeDays,
    decimal ImpactBp,
    bool WrongConstituents,
    bool OnlyActions
);

/// <summary>Which errors are restated at once, which are left, and which go to the committee.</summary>
public sealed class RecalculationPolicy
{
    private readonly int? withinDays;
    private readonly int? withinMonths;
    private readonly decimal leastImpactBp;
    private readonly bool orWrongConstituents;
    private readonly Verdict otherwise;
    private readonly decimal secondPersonAboveBp;
    private readonly int? lateActionDays;

    internal RecalculationPolicy(Settings settings)
    {
        withinDays = settings.OptionalCount("restate_within_days", min: 0);
        withinMonths = settings.OptionalCount("restate_within_months", max: 1200);
        leastImpactBp = settings.Exact("min_impact_bp", 0, min: 0);
        orWrongConstituents = settings.Flag("or_wrong_constituents");
        otherwise =
            settings.OneOf("otherwise", ["committee", "keep"], "committee") == "keep"
                ? Verdict.Keep
                : Verdict.Committee;
        secondPersonAboveBp = settings.Exact("second_person_above_bp", 100, min: 0);
        lateActionDays = settings.OptionalCount("keep_late_actions_within_days", min: 0);
        Quorum = settings.Count("quorum", 1, max: 100);
    }

    /// <summary>How many members, other than whoever raised a case, decide it.</summary>
    public int Quorum { get; }

    /// <returns>The verdict, the reason for it, and how many votes it would take to decide the case.</returns>
    public (Verdict Verdict, string Reason, int Quorum) Judge(ErrorFound error)
    {
        string age = $"{Words.Count(error.AgeDays, "trading day")} old",
            impact = $"{error.ImpactBp:0.##} bp";
        if (error.OnlyActions && error.AgeDays <= lateActionDays)
        {
            return (
                Verdict.Keep,
                $"A corporate action that is {age} is applied going forward (limit: {lateActionDays}).",
                Quorum
            );
        }

        string? whyNot =
            withinDays is null && withinMonths is null ? "The policy restates nothing by itself"
            : error.AgeDays > withinDays ? $"The error is {age}, past the limit of {withinDays}"
            : withinMonths is { } months && error.First < error.NextUnpublished.PlusMonths(-months)
                ? $"The error is over {months} months old"
            : Math.Round(error.ImpactBp, 8) < leastImpactBp && !(orWrongConstituents && error.WrongConstituents)
                ? $"The impact of {impact} is under {leastImpactBp} bp"
            : null;
        if (whyNot is not null)
        {
            return (
                otherwise,
                $"{whyNot}, so {(otherwise == Verdict.Keep ? "history is kept; the committee may reopen the case" : "the committee decides")}.",
                Quorum
            );
        }

        return Math.Round(error.ImpactBp, 8) > secondPersonAboveBp
            ? (
                Verdict.Committee,
                $"The policy would restate at once, but {impact} is above {secondPersonAboveBp} bp, which takes a second person.",
                1
            )
            : (
                Verdict.Restate,
                $"The error is {age}, with an impact of {impact}{(error.WrongConstituents ? " and a wrong constituent list" : "")}, so it is restated at once.",
                Quorum
            );
    }
}
