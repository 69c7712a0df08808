using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Insights;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages.Indices;

internal sealed class TracePage : IndexPage<Report>
{
    public TableView Table => new(this, Data) { IsMain = true, ShowsNotes = true };

    protected override Task<Report> ReadAsync() => Reading.AskAsync(new TraceQuery(Id, Day.Date));
}
