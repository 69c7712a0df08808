using IndexLedger.Engine;
using IndexLedger.Http;
using IndexLedger.Ledger.Licensing;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using IndexLedger.Web.Parts;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages.Admin;

[Authorize(Access.Staff)]
internal sealed class LicencesPage : AccessPage
{
    public TableView Table =>
        new(this, Data, On is null ? "Nobody holds anything." : "Nobody held anything on that day.")
        {
            IsMain = true,
            ShowsNotes = true,
        };

    public IEnumerable<string> Holders => ValuesOf("holder").Distinct();

    protected override IQuery Query => new LicencesQuery(On);

    private Holder Holder => new(Words.Choose<HolderKind>(FormValue("kind") ?? ""), FormValue("holder") ?? "");

    public Task<IActionResult> OnPostGrantAsync() =>
        HandleFormAsync(() =>
        {
            var grants = Grant.For(Limits.Indices, Limits.LevelsOnly, Limits.Until);
            return ChangeAsync(new GrantLicence(Actor, Holder, grants, FormValue("reason")));
        });

    public Task<IActionResult> OnPostEndAsync() =>
        HandleFormAsync(() => ChangeAsync(new EndLicence(Actor, Holder, Limits.Indices, FormValue("reason"))));

    private async Task<IActionResult?> ChangeAsync(object command)
    {
        var (outcome, _) = await Call.SendAsync<Recorded<string>>(command);
        return RedirectWithSuccess("/licences", outcome);
    }
}
