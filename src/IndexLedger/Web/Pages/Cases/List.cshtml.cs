using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;

namespace IndexLedger.Web.Pages.Cases;

internal sealed class CasesPage : ConsolePage<Report>
{
    protected override Task<Report> ReadAsync() =>
        Reading.AskAsync(new CasesQuery(Status: Words.Parse<CaseStatus>(Asked("status") ?? "")));
}
