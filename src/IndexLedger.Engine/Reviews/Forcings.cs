using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Reviews;

/// <summary>The committee's rulings to put securities in or take them out, as they bind one review.</summary>
internal sealed class Forcings
{
    public const string StepName = "committee";

    private readonly List<Forcing> inForce;

    public Forcings(IEnumerable<Ruling> rulings, LocalDate reference)
    {
        var begun = rulings
            .OfType<Forcing>()
            .Where(forcing => forcing.Date <= reference)
            .OrderBy(forcing => forcing.Date);
        var latestOfEach = begun.GroupBy(forcing => forcing.Security).Select(ofSecurity => ofSecurity.Last());
        inForce = [.. latestOfEach.Where(forcing => !forcing.HasLapsedBy(reference))];
    }

    public IEnumerable<string> ForcedIn => inForce.Where(forcing => forcing.In).Select(forcing => forcing.Security);

    /// <summary>Before the screens, so that another takes the place.</summary>
    public void KeepOut(Worksheet sheet)
    {
        sheet.Step = StepName;
        sheet.Exclude(candidate =>
        {
            var ruling = inForce.Find(forcing => !forcing.In && forcing.Security == candidate.Id);
            return ruling is null ? null : $"forced out by the committee from {ruling.Date:R}";
        });
    }

    /// <summary>After the selection, beside those that it chose.</summary>
    public void KeepIn(Worksheet sheet)
    {
        foreach (var forcing in inForce.Where(forcing => forcing.In))
        {
            var candidate = sheet.Priced.Except(sheet.Remaining).FirstOrDefault(other => other.Id == forcing.Security);
            if (candidate is null)
                continue;
            candidate.Decide(Outcome.Selected, StepName, $"forced in by the committee from {forcing.Date:R}");

            // With no score of its own it is weighed as an average one would be.
            bool lacksScore =
                sheet.ValueNames.Contains(CandidateValues.Score)
                && sheet.Number(candidate, CandidateValues.Score) is null;
            if (lacksScore)
                sheet.Set(candidate, CandidateValues.Score, 1);
            sheet.Reserve.Remove(candidate);
            sheet.Remaining.Add(candidate);
        }
    }
}
