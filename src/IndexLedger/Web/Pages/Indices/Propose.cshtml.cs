using IndexLedger.Api;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Storage;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages.Indices;

[Authorize(Access.Staff)]
internal sealed class ProposePage : IndexPage<Report>
{
    public Report? Effect { get; private set; }

    public Task<IActionResult> OnPostAsync() =>
        ActAsync(async () =>
        {
            bool onlySimulates = Typed("step") != "propose";
            var asked = new NewProposal(
                Words.Choose<ProposalKind>(Typed("kind") ?? ""),
                Typed("reason") ?? "",
                TypedDate("day"),
                Typed("rulebook"),
                TypedDate("to"),
                TypedDate("reference"),
                Typed("security"),
                ApiCall.Number(Typed("weight")),
                TypedDate("until"),
                ApiCall.Number(Typed("price")),
                ApiCall.Parse<ActionType?>(Typed("type"), text => Words.Choose<ActionType>(text)),
                Typed("as"),
                Case: (int?)ApiCall.Whole(Typed("case"), int.MaxValue)
            );
            var (number, proposal) = (
                await Call.SendAsync<Recorded<Proposed>>(
                    new Propose(
                        Actor,
                        Id,
                        asked.ToRuling(),
                        asked.Reason,
                        onlySimulates,
                        ApiCall.Date(Typed("announce"))
                    )
                )
            ).Result;
            Effect = CaseQuery.Effect(proposal);
            return number is null
                ? null
                : Finish($"/cases/{number}", $"Opened case {number}. Another person must approve it.");
        });

    protected override Task<Report> ReadAsync() => Reading.AskAsync(new CasesQuery(Id));

    private DateOnly? TypedDate(string name) => ApiCall.Date(Typed(name))?.ToDateOnly();
}
