using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Queries;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages.Indices;

internal sealed class DivisorsPage : IndexPage<Report>
{
    public Downloads Downloads => DownloadsOf("divisors", ("to", Day.Date));

    public TableView Table =>
        new(this, Data, "The divisor has not changed since the base date.")
        {
            IsMain = true,
            IsReversed = true,
            ShowsNotes = true,
        };

    protected override Task<Report> ReadAsync() => Reading.AskAsync(new DivisorsQuery(Id, To: Day.Date));
}
