using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Weighting;

/// <summary>Candidates that one limit holds together, such as the share classes of an issuer.</summary>
internal sealed record WeightGroup(string Name, Candidate[] Members)
{
    public double Weight => Members.Sum(candidate => candidate.Weight);
}
