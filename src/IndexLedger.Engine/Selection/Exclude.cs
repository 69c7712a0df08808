using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Selection;

/// <summary>Excludes those that meet all of some conditions, and lack all of some values.</summary>
internal sealed class Exclude : IStep
{
    private readonly string because;
    private readonly bool optional;
    private readonly Condition[] conditions;
    private readonly string[] lacking;

    public Exclude(Settings settings)
    {
        because = settings.Text("because");
        optional = settings.Flag("optional");
        conditions = settings.Sections("when", condition => new Condition(condition, required: !optional));
        lacking = settings.Find("lacking") is null ? [] : settings.Values("lacking", required: !optional);
        if (conditions.Length + lacking.Length == 0)
            settings.Problem("when", "exclude needs conditions under when, or values under lacking.");
    }

    public void Apply(Worksheet sheet)
    {
        bool IsAbsent(string value) => sheet.Remaining.All(candidate => sheet.Value(candidate, value) is null);
        string[] absent =
        [
            .. conditions.Select(condition => condition.Value).Where(IsAbsent),
            .. lacking.All(IsAbsent) ? lacking : [],
        ];
        if (optional && absent.Length > 0)
        {
            sheet.Notice(
                NoticeKind.RuleNotApplied,
                $"the rule '{because}' was not applied, since no candidate has {string.Join(" or ", absent)}."
            );
            return;
        }
        sheet.Exclude(candidate =>
            conditions.All(condition => condition.WhyNot(candidate, sheet) is null)
            && lacking.All(value => sheet.Value(candidate, value) is null)
                ? because
                    + (
                        conditions.Length == 0
                            ? ""
                            : $" ({string.Join(", ", conditions.Select(condition => $"{condition.Value} is {sheet.Shown(candidate, condition.Value)}"))})"
                    )
                : null
        );
    }
}
