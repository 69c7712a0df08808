using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Weighting;

/// <summary>Caps each security, or each group, and shares the excess pro rata.</summary>
internal sealed class Cap(Settings settings) : IStep
{
    private readonly double max = settings.Fraction("max");
    private readonly string per = settings.Value("per", "id");
    private readonly string ifInfeasible = settings.OneOf("if_infeasible", ["stop", "skip", "loosen"], "stop");

    public void Apply(Worksheet sheet)
    {
        var groups = Capping.Groups(sheet, per);
        string limit = $"the {(per == "id" ? "security" : per)} cap of {Words.Percent(max)}";
        bool Holds(double factor) => groups.Count * max * factor >= 1 - Capping.Tolerance;

        double loosening = 1;
        if (!Holds(1))
        {
            string cause = $"{limit} cannot hold with {groups.Count} to share the weight";
            if (ifInfeasible == "stop")
            {
                throw new RefusalException(
                    $"In the review of {sheet.Review.Implementation:R}, {cause}. Raise the cap, or set its if_infeasible to skip or loosen."
                );
            }

            if (ifInfeasible == "skip")
            {
                sheet.Constraints.Add($"{limit} was skipped");
                sheet.Notice(NoticeKind.RuleNotApplied, $"{cause}, and was skipped.");
                return;
            }
            loosening = Relaxation.Settle(sheet, [limit], factors => Holds(factors[0]))[0];
        }
        Capping.Note(sheet, limit, Capping.CapGroups(groups, _ => max * loosening));
    }
}
