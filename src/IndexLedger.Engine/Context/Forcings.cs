using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Context;

/// <summary>The committee's rulings to put securities in or take them out, as they stand on one day.</summary>
internal sealed class Forcings
{
    public const string StepName = "committee";

    private readonly List<Forcing> inForce;

    public Forcings(IEnumerable<Ruling> rulings, MarketData market, LocalDate date)
    {
        // A ruling follows a security to its successor.
        var begun = rulings
            .OfType<Forcing>()
            .Where(forcing => forcing.Date <= date)
            .OrderBy(forcing => forcing.Date)
            .Select(forcing => forcing with { Security = market.CurrentId(forcing.Security, date) });
        var latestOfEach = begun.GroupBy(forcing => forcing.Security).Select(ofSecurity => ofSecurity.Last());
        inForce = [.. latestOfEach.Where(forcing => !forcing.HasLapsedBy(date))];
    }

    public IEnumerable<string> ForcedIn => inForce.Where(forcing => forcing.In).Select(forcing => forcing.Security);

    /// <summary>Null where it is not kept out.</summary>
    public string? WhyOut(string id)
    {
        var ruling = inForce.Find(forcing => !forcing.In && forcing.Security == id);
        return ruling is null ? null : $"forced out by the committee from {ruling.Date:R}";
    }

    /// <summary>Before the screens, so that another takes the place.</summary>
    public void KeepOut(Worksheet sheet)
    {
        sheet.Step = StepName;
        sheet.Exclude(candidate => WhyOut(candidate.Id));
    }

    /// <summary>After the selection, beside those that it chose.</summary>
    public void KeepIn(Worksheet sheet)
    {
        foreach (var forcing in inForce.Where(forcing => forcing.In))
        {
            var candidate = sheet.Members.Except(sheet.Remaining).FirstOrDefault(other => other.Id == forcing.Security);
            if (candidate is null || !sheet.TryPrice(candidate))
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
