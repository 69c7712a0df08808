using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Oversight;
using IndexLedger.Ledger.Storage;
using Microsoft.AspNetCore.Authorization;
using Wolverine.Http;
using static IndexLedger.Api.ApiCall;

namespace IndexLedger.Api;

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

/// <summary>Each kind reads the members that its command has options for.</summary>
public sealed record NewProposal(
    ProposalKind Kind,
    string Reason,
    DateOnly? On = null,
    string? Rulebook = null,
    DateOnly? To = null,
    DateOnly? Reference = null,
    string? Security = null,
    decimal? Weight = null,
    DateOnly? Until = null,
    decimal? Price = null,
    ActionType? Type = null,
    string? As = null,
    DateOnly? Announce = null,
    bool DryRun = false,
    int? Case = null
)
{
    internal Ruling ToRuling()
    {
        if (Kind == ProposalKind.Rescind)
            return Propose.Rescind(Case ?? throw Missing("case"));
        var on = Date(On) ?? throw Missing("on");
        return Kind switch
        {
            ProposalKind.Amend => Amend(RulebookFile.ShippedOrText(Rulebook ?? throw Missing("rulebook"))),
            ProposalKind.Cease => new Cessation(on),
            ProposalKind.MoveReview => Propose.Move(on, Date(To) ?? throw Missing("to")),
            ProposalKind.SpecialRebalance => new SpecialRebalance(Date(Reference) ?? on, on),
            ProposalKind.ForceIn or ProposalKind.ForceOut => new Forcing(
                on,
                Security ?? throw Missing("security"),
                Kind == ProposalKind.ForceIn,
                Weight,
                Date(Until)
            ),
            ProposalKind.RemovalPrice => new RemovalPrice(
                on,
                Security ?? throw Missing("security"),
                Price ?? throw Missing("price")
            ),
            _ => new ActionTreatment(
                on,
                Security ?? throw Missing("security"),
                Type ?? throw Missing("type"),
                As ?? throw Missing("as")
            ),
        };

        Amendment Amend((string Source, RulebookFile File) given) => new(on, given.Source, given.File.Text);
    }

    private UsageException Missing(string member) =>
        new($"A proposal of the kind {Words.Name(Kind)} needs '{member}'.");
}

/// <param name="SeenAt">The position at which the case was read. If it has been assessed again since, the vote is refused.</param>
public sealed record NewVote(bool Approve, string Reason, bool RerunReviews = false, long? SeenAt = null);

public sealed record Reopening(string Reason);

public sealed record NewRecord(
    RecordKind Kind,
    string Text,
    DateOnly? On = null,
    string? Party = null,
    int? Follows = null
);

[Tags("Governance")]
public static class GovernanceEndpoints
{
    [
        WolverineGet($"{Access.ApiRoot}/cases"),
        Authorize(Access.Reader),
        EndpointSummary("Recalculation cases and proposals")
    ]
    public static Task<IResult> Cases(string? index, string? status, ApiCall call) =>
        call.AnswerAsync(new CasesQuery(index, Parse<CaseStatus?>(status, text => Words.Choose<CaseStatus>(text))));

    [WolverineGet($"{Access.ApiRoot}/cases/{{number}}"), Authorize(Access.Reader), EndpointSummary("One case, by day")]
    public static Task<IResult> Case(int number, ApiCall call) => call.AnswerAsync(new CaseQuery(number));

    [
        WolverinePost($"{Access.ApiRoot}/cases/{{number}}/votes"),
        Authorize(Access.Committee),
        EndpointSummary("Vote on a case")
    ]
    public static async Task<IResult> Vote(NewVote request, int number, ApiCall call) =>
        Results.Json(
            await call.SendAsync<Recorded<VoteCounted>>(
                new CastVote(call.Actor, number, request.Approve, request.Reason, request.RerunReviews, request.SeenAt)
            )
        );

    [
        WolverinePost($"{Access.ApiRoot}/cases/{{number}}/reopenings"),
        Authorize(Access.Committee),
        EndpointSummary("Open a closed recalculation again")
    ]
    public static async Task<IResult> Reopen(Reopening request, int number, ApiCall call) =>
        Results.Json(await call.SendAsync<Recorded<int>>(new ReopenCase(call.Actor, number, request.Reason)));

    [
        WolverinePost($"{Access.ApiRoot}/indices/{{id}}/proposals"),
        Authorize(Access.Staff),
        EndpointSummary("Propose a ruling, and see its simulated effect")
    ]
    public static async Task<IResult> MakeProposal(NewProposal request, string id, ApiCall call) =>
        Results.Json(
            await call.SendAsync<Recorded<Proposed>>(
                new Propose(call.Actor, id, request.ToRuling(), request.Reason, request.DryRun, Date(request.Announce))
            )
        );

    [
        WolverineGet($"{Access.ApiRoot}/records"),
        Authorize(Access.Staff),
        EndpointSummary("Methodology reviews, consultations and complaints")
    ]
    public static Task<IResult> Records(string? index, ApiCall call) => call.AnswerAsync(new OversightQuery(index));

    [
        WolverinePost($"{Access.ApiRoot}/indices/{{id}}/records"),
        Authorize(Access.Staff),
        EndpointSummary("Keep an oversight record")
    ]
    public static async Task<IResult> Record(NewRecord request, string id, ApiCall call) =>
        Results.Json(
            await call.SendAsync<Recorded<int>>(
                new KeepRecord(
                    call.Actor,
                    id,
                    request.Kind,
                    request.Text,
                    Date(request.On),
                    request.Party,
                    request.Follows
                )
            )
        );
}
