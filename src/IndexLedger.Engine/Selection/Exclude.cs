using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Steps;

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
        lacking = settings.Has("lacking") ? settings.Values("lacking", required: !optional) : [];
        if (conditions.Length + lacking.Length == 0)
            settings.Problem("when", "exclude needs conditions under when, or values under lacking.");
    }

    public void Apply(Worksheet sheet)
    {
        var absent = AbsentValues(sheet);
        if (optional && absent.Count > 0)
        {
            string cause = $"no candidate has {string.Join(" or ", absent)}";
            sheet.Notice(NoticeKind.RuleNotApplied, $"the rule '{because}' was not applied, since {cause}.");
            return;
        }
        sheet.Exclude(candidate => IsCaught(candidate, sheet) ? Reason(candidate, sheet) : null);
    }

    /// <summary>The values that no candidate has, and without which the rule means nothing.</summary>
    private List<string> AbsentValues(Worksheet sheet)
    {
        bool IsAbsent(string value) => sheet.Remaining.All(candidate => sheet.Value(candidate, value) is null);

        var absent = conditions.Select(condition => condition.Value).Where(IsAbsent).ToList();
        if (lacking.All(IsAbsent))
            absent.AddRange(lacking);
        return absent;
    }

    private bool IsCaught(Candidate candidate, Worksheet sheet) =>
        conditions.All(condition => condition.WhyNot(candidate, sheet) is null)
        && lacking.All(value => sheet.Value(candidate, value) is null);

    private string Reason(Candidate candidate, Worksheet sheet)
    {
        if (conditions.Length == 0)
            return because;
        var values = conditions.Select(condition =>
            $"{condition.Value} is {sheet.Display(candidate, condition.Value)}"
        );
        return $"{because} ({string.Join(", ", values)})";
    }
}
