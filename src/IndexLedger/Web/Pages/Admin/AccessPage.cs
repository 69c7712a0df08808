using IndexLedger.Drawing;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages.Admin;

/// <summary>One of the pages that say who can reach the ledger: users, licences and webhooks.</summary>
internal abstract class AccessPage : ConsolePage<Report>
{
    private List<string> indexIds = [];

    public LicenceForm Limits => new(this, indexIds);

    /// <summary>A key or a signing secret. It is in this one answer, and never in a cookie.</summary>
    public string? Secret { get; protected set; }

    public IEnumerable<NavLink> Tabs
    {
        get
        {
            string[] names = Actor.Is(Role.Admin) ? ["users", "licences", "webhooks"] : ["licences"];
            return names.Select(name => new NavLink(
                Display.Label(name),
                Link($"/{name}"),
                IsCurrent: Request.Path == $"/{name}"
            ));
        }
    }

    protected abstract IQuery Query { get; }

    /// <summary>The texts of one column, in the rows that have nothing in another.</summary>
    protected IEnumerable<string> ValuesOf(string column, string? whereBlank = null) =>
        Data
            .Rows.Where(row => whereBlank is null || row[Data.ColumnOf(whereBlank)] is null)
            .Select(row => $"{row[Data.ColumnOf(column)]}");

    protected override async Task<Report> ReadAsync()
    {
        // A page that shows a new secret shows its holder too.
        var now = Secret is null
            ? Reading.View
            : await Reading.Ledger.ViewAsync(KnownAt.Now, Reading.View.Cancellation);
        indexIds = (await Reading.IndicesAsync()).ConvertAll(index => index.Id);
        return await (Reading with { View = now }).AskAsync(Query);
    }
}
