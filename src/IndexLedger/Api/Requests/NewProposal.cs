using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Cases;
using static IndexLedger.Http.RequestValues;

namespace IndexLedger.Api.Requests;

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
            return Propose.Rescind(Require(Case, "case"));

        var on = Require(ToLocalDate(On), "on");
        return Kind switch
        {
            ProposalKind.Amend => ToAmendment(on),
            ProposalKind.Cease => new Cessation(on),
            ProposalKind.MoveReview => Propose.Move(on, Require(ToLocalDate(To), "to"), ToLocalDate(Reference)),
            ProposalKind.SpecialRebalance => new SpecialRebalance(ToLocalDate(Reference) ?? on, Implementation: on),
            ProposalKind.ForceIn or ProposalKind.ForceOut => ToForcing(on),
            ProposalKind.RemovalPrice => new RemovalPrice(on, Require(Security, "security"), Require(Price, "price")),
            _ => new ActionTreatment(on, Require(Security, "security"), Require(Type, "type"), Require(As, "as")),
        };
    }

    private Amendment ToAmendment(LocalDate from)
    {
        var (source, file) = RulebookFile.ShippedOrText(Require(Rulebook, "rulebook"));
        return new Amendment(from, source, file.Text);
    }

    private Forcing ToForcing(LocalDate from)
    {
        string security = Require(Security, "security");
        return new Forcing(from, security, In: Kind == ProposalKind.ForceIn, Weight, Until: ToLocalDate(Until));
    }

    private string Require(string? value, string member) => value ?? throw Missing(member);

    private T Require<T>(T? value, string member)
        where T : struct => value ?? throw Missing(member);

    private UsageException Missing(string member) =>
        new($"A proposal of the kind {Words.Name(Kind)} needs '{member}'.");
}
