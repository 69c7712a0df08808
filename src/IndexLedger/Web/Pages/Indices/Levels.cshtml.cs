using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Doubts;
using IndexLedger.Ledger.Queries;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages.Indices;

internal sealed class LevelsPage : IndexPage<Report>
{
    /// <summary>Null for an index that has only its own.</summary>
    public Segments? Currencies
    {
        get
        {
            var rulebook = Index.Rulebook;
            if (rulebook.OtherCurrencies.Count == 0)
                return null;

            string[] currencies = [rulebook.Currency, .. rulebook.OtherCurrencies];
            return new Segments("Currency", currencies.Select(LinkToCurrency));
        }
    }

    public Downloads Downloads => DownloadsOf("levels", ("to", Day.Date), ("currency", Currency));

    public string DateHint =>
        Actor.IsStaff ? "A date leads to the events that made its level." : "A date leads to the index on that day.";

    public TableView Table =>
        new(this, Data)
        {
            IsMain = true,
            IsReversed = true,
            OnPhones = ["date", "price_return", "total_return", "back_tested", "inherited"],
            ShowsNotes = true,
            Link = new ColumnLink("date", LinkToDate),
        };

    private string? Currency => QueryValue("currency");

    protected override Task<Report> ReadAsync()
    {
        var levels = new LevelsQuery(Id, To: Day.Date, Currency: Currency);
        return Reading.AskAsync(
            Actor.IsStaff ? new LevelsWithDoubtsQuery(levels, DoubtsFrom: Day.Date.PlusYears(-1)) : levels
        );
    }

    private NavLink LinkToCurrency(string currency)
    {
        string shown = Currency ?? Index.Rulebook.Currency;
        return new NavLink(currency, LinkToSelf(("currency", currency)), IsCurrent: currency == shown);
    }

    /// <summary>An inherited day has nothing behind it here, and leads to the take-over.</summary>
    private string LinkToDate(object date) =>
        Head.Link(tab: Actor.IsStaff ? "/trace" : "", ("on", LocalDate.Max((LocalDate)date, Index.Created.Date)));
}
