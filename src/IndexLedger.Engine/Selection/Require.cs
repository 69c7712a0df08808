using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Selection;

/// <summary>Excludes those that fail a condition.</summary>
internal sealed class Require : IStep
{
    private readonly Condition condition;
    private readonly bool optional;
    private readonly bool keepsMissing;

    // Set where the rule also holds between reviews.
    private readonly string? watchedAttribute;

    public Require(Settings settings)
    {
        optional = settings.Flag("optional");
        condition = new Condition(settings, required: !optional);
        keepsMissing = settings.OneOf("if_missing", ["exclude", "keep"], fallback: "exclude") == "keep";
        if (!settings.Flag("between_reviews"))
            return;

        watchedAttribute = CandidateValues.AttributeOf(condition.Value);
        if (watchedAttribute is null || condition.HasBounds)
        {
            settings.Problem(
                "between_reviews",
                "between_reviews works on an attribute of securities, with one_of or none_of."
            );
        }
    }

    public void Apply(Worksheet sheet)
    {
        if (optional && !condition.IsSupplied(sheet))
        {
            sheet.Notice(
                NoticeKind.RuleNotApplied,
                $"the rule on {condition.Value} was not applied, since no candidate has that value."
            );
            return;
        }
        sheet.Exclude(candidate => WhyNot(candidate, sheet));
    }

    /// <summary>Why a constituent must leave now that an attribute changed; null where it may stay.</summary>
    public string? WhyNoLonger(Security security, LocalDate previous, LocalDate date)
    {
        if (watchedAttribute is null || security.Attribute(watchedAttribute, date) is not { } value)
            return null;
        bool hasChanged = value != security.Attribute(watchedAttribute, previous);
        return hasChanged ? condition.WhyNot(value) : null;
    }

    private string? WhyNot(Candidate candidate, Worksheet sheet)
    {
        if (keepsMissing && sheet.Value(candidate, condition.Value) is null)
            return null;
        return condition.WhyNot(candidate, sheet);
    }
}
