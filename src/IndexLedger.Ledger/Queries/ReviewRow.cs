using IndexLedger.Engine.Determinations;

namespace IndexLedger.Ledger.Queries;

/// <param name="Holding">Null where it is not in the basket.</param>
/// <param name="Outcome">
/// selected, not_selected or excluded; or dropped or joined, for a change to the pro forma.
/// </param>
public sealed record ReviewRow(string Id, CandidateRecord? Candidate, Holding? Holding, string Outcome, string Reason)
{
    internal const string Dropped = "dropped";
    internal const string Joined = "joined";

    public string? Change
    {
        get
        {
            bool wasIn = Candidate?.Current == true;
            if (Holding is not null)
                return wasIn ? "kept" : "added";
            return wasIn ? "deleted" : null;
        }
    }
}
