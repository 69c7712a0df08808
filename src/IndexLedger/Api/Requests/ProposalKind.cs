namespace IndexLedger.Api.Requests;

public enum ProposalKind
{
    Amend,
    Cease,
    MoveReview,
    SpecialRebalance,
    ForceIn,
    ForceOut,
    RemovalPrice,
    Treatment,
    Rescind,
}
