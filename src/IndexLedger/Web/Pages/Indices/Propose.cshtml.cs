using IndexLedger.Api.Requests;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Http;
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
                RequestValues.ParseDecimal(Typed("weight")),
                TypedDate("until"),
                RequestValues.ParseDecimal(Typed("price")),
                RequestValues.ParseOptional<ActionType?>(Typed("type"), text => Words.Choose<ActionType>(text)),
                Typed("as"),
                Case: (int?)RequestValues.ParseWholeNumber(Typed("case"), int.MaxValue)
            );
            var (number, proposal) = (
                await Call.SendAsync<Recorded<Proposed>>(
                    new Propose(
                        Actor,
                        Id,
                        asked.ToRuling(),
                        asked.Reason,
                        onlySimulates,
                        RequestValues.ParseDate(Typed("announce"))
                    )
                )
            ).Result;
            Effect = CaseQuery.Effect(proposal);
            return number is null
                ? null
                : Finish($"/cases/{number}", $"Opened case {number}. Another person must approve it.");
        });

    protected override Task<Report> ReadAsync() => Reading.AskAsync(new CasesQuery(Id));

    private DateOnly? TypedDate(string name) => RequestValues.ParseDate(Typed(name))?.ToDateOnly();
}
