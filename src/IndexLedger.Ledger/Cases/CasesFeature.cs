using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Cases;

internal sealed class CasesFeature : IFeature
{
    public IReadOnlyList<EventType> Events =>
        [
            new("corrections_assessed", typeof(CorrectionsAssessed)),
            new("case_assessed", typeof(CaseAssessed)),
            new("proposal_made", typeof(ProposalMade)),
            new("vote_cast", typeof(VoteCast)),
            new("case_closed", typeof(CaseClosed)),
            new("case_reopened", typeof(CaseReopened)),
        ];
}
