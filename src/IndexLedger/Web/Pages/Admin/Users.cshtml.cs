using IndexLedger.Engine;
using IndexLedger.Http;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using IndexLedger.Web.Parts;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages.Admin;

[Authorize(Access.Admin)]
internal sealed class UsersPage : AccessPage
{
    public TableView Table =>
        new(this, Data, "Nobody has a key.")
        {
            IsMain = true,
            Columns = ["name", "role", "licence", "indices", "added_at", "added_by", "revoked_at"],
        };

    public IEnumerable<string> WithKeys => ValuesOf("name", whereBlank: "revoked_at");

    protected override IQuery Query => new UsersQuery();

    public Task<IActionResult> OnPostAddAsync() => HandleFormAsync(AddAsync);

    public Task<IActionResult> OnPostRevokeAsync() => HandleFormAsync(RevokeAsync);

    private async Task<IActionResult?> AddAsync()
    {
        var command = new AddUser(Actor, FormValue("name") ?? "", Words.Choose<Role>(FormValue("role") ?? ""))
        {
            Indices = Limits.Indices,
            LevelsOnly = Limits.LevelsOnly,
            Until = Limits.Until,
        };
        var (issued, _) = await Call.SendAsync<Recorded<IssuedKey>>(command);
        Secret = issued.Key;
        return null;
    }

    private async Task<IActionResult?> RevokeAsync()
    {
        var command = new RevokeUser(Actor, FormValue("user") ?? "", FormValue("reason"));
        var (name, _) = await Call.SendAsync<Recorded<string>>(command);
        return RedirectWithSuccess("/users", $"Revoked the key of {name}.");
    }
}
