using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Queries;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages.Indices;

internal sealed class ConstituentsPage : IndexPage<Report>
{
    public Segments Baskets
    {
        get
        {
            var atClose = new NavLink("At the close", LinkToSelf(("basket", null)), IsCurrent: !IsNextOpen);
            var nextOpen = new NavLink("Next open", LinkToSelf(("basket", "next")), IsCurrent: IsNextOpen);
            return new Segments("Basket", [atClose, nextOpen]);
        }
    }

    public Downloads Downloads => DownloadsOf("constituents", ("on", Day.Date), ("nextOpen", IsNextOpen));

    public TableView Table =>
        new(this, Data)
        {
            IsMain = true,
            ShowsNotes = true,
            Columns = ["id", "ticker", "isin", "name", "sector", "shares", "price", "currency", "weight", "carried"],
            OnPhones = ["id", "name", "weight"],
        };

    private bool IsNextOpen => QueryValue("basket") == "next";

    protected override Task<Report> ReadAsync() => Reading.AskAsync(new ConstituentsQuery(Id, Day.Date, IsNextOpen));
}
