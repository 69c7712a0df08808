using IndexLedger.Api.Requests;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Storage;
using IndexLedger.Web.Parts;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using static IndexLedger.Http.RequestValues;

namespace IndexLedger.Web.Pages.Indices;

[Authorize(Access.Staff)]
internal sealed class ProposePage : IndexPage<Report>
{
    /// <summary>The inputs that only some kinds of ruling read.</summary>
    public static IReadOnlyList<Field> Fields { get; } =
    [
        new("day", "Day, not yet published", Kinds: AllKindsExcept(ProposalKind.Rescind), InputType: "date"),
        new("security", "Security", Kinds: "force_in force_out removal_price treatment"),
        new("to", "New day of implementation", Kinds: "move_review", InputType: "date"),
        new("reference", "Reference date (optional)", Kinds: "move_review special_rebalance", InputType: "date"),
        new("weight", "Weight, as a fraction (optional)", Kinds: "force_in"),
        new("until", "Until (optional)", Kinds: "force_in force_out", InputType: "date"),
        new("price", "Price", Kinds: "removal_price"),
        new("as", "Treat it as, such as adjust_price", Kinds: "treatment"),
        new("case", "The case that adopted it", Kinds: "rescind"),
    ];

    /// <summary>Set once a ruling is simulated.</summary>
    public TableView? EffectTable { get; private set; }

    /// <summary>Set once an amendment is simulated.</summary>
    public AmendmentView? Amendment { get; private set; }

    /// <summary>What was typed; at first, the latest rulebook that the index has adopted.</summary>
    public string RulebookText => FormValue("rulebook") ?? Index.RulebookTextOn(Dates.End);

    public TableView CasesTable => new(this, Data, "No case or proposal so far.") { IsReversed = true };

    public Task<IActionResult> OnPostAsync() => HandleFormAsync(SimulateOrProposeAsync);

    protected override Task<Report> ReadAsync() => Reading.AskAsync(new CasesQuery(Id));

    private async Task<IActionResult?> SimulateOrProposeAsync()
    {
        var form = ReadForm();
        var command = new Propose(
            Actor,
            Index: Id,
            Ruling: form.ToRuling(),
            Reason: form.Reason,
            DryRun: FormValue("step") != "propose",
            Announce: ParseDate(FormValue("announce"))
        );
        var (proposed, _) = await Call.SendAsync<Recorded<Proposed>>(command);
        if (proposed.Case is { } number)
            return RedirectWithSuccess($"/cases/{number}", $"Opened case {number}. Another person must approve it.");

        var effect = proposed.Proposal.Effect;
        Amendment = effect.Amendment is null ? null : new AmendmentView(this, effect.Amendment);
        var ofLevels = proposed.Proposal with { Effect = effect with { Amendment = null } };
        EffectTable = new TableView(this, CaseQuery.Effect(ofLevels), "No level would differ.");
        return null;
    }

    private NewProposal ReadForm() =>
        new(
            Kind: Words.Choose<ProposalKind>(FormValue("kind") ?? ""),
            Reason: FormValue("reason") ?? "",
            On: ReadDate("day"),
            Rulebook: FormValue("rulebook"),
            To: ReadDate("to"),
            Reference: ReadDate("reference"),
            Security: FormValue("security"),
            Weight: ParseDecimal(FormValue("weight")),
            Until: ReadDate("until"),
            Price: ParseDecimal(FormValue("price")),
            Type: ParseChoice<ActionType>(FormValue("type")),
            As: FormValue("as"),
            Case: ParseCount(FormValue("case"))
        );

    private DateOnly? ReadDate(string name) => ParseDate(FormValue(name))?.ToDateOnly();

    private static string AllKindsExcept(ProposalKind kind) =>
        string.Join(' ', Words.NamesOf<ProposalKind>().Except([Words.Name(kind)]));

    /// <param name="Kinds">The kinds for which the script shows it, with spaces between.</param>
    public sealed record Field(string Name, string Label, string Kinds, string InputType = "text");
}
