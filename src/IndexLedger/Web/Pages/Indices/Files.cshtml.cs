using IndexLedger.Drawing;
using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages.Indices;

internal sealed class FilesPage : IndexPage<Report>
{
    public IEnumerable<string> FileKinds => SubscriberFile.KindsOf(Index, Reading).Select(Words.Name);

    public TableView NoticesTable =>
        new(this, Data, "There has been nothing to tell subscribers.") { IsMain = true, IsReversed = true };

    public Downloads DownloadsOfFile(string kind) =>
        DownloadsOf($"files/{kind}", ("on", Day.Date)) with
        {
            What = Display.Label(kind),
            FileName = null,
        };

    protected override Task<Report> ReadAsync() => Reading.AskAsync(new NoticesQuery(Id, To: On));
}
