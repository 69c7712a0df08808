using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;
using IndexLedger.Web.Parts;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages.Admin;

[Authorize(Access.Admin)]
internal sealed class WebhooksPage : AccessPage
{
    /// <summary>A column called id would be taken for securities.</summary>
    public TableView Table =>
        new(this, Data with { Columns = [new Column("webhook"), .. Data.Columns.Skip(1)] }, "There is none.")
        {
            Columns =
            [
                "host",
                "state",
                "licence",
                "alerts",
                "last_delivered",
                "last_failure",
                "paused_until",
                "webhook",
            ],
            Link = new ColumnLink("webhook", id => Link("/licences", ("kind", "webhook"), ("holder", id))),
        };

    public IEnumerable<(string Id, string Host)> Choices => ValuesOf("id").Zip(ValuesOf("host"));

    protected override IQuery Query => new WebhooksQuery();

    private Guid Chosen =>
        Guid.TryParse(FormValue("id"), out var id) ? id : throw new UsageException("Choose a webhook.");

    public Task<IActionResult> OnPostAddAsync() => HandleFormAsync(AddAsync);

    public Task<IActionResult> OnPostEnableAsync() =>
        HandleFormAsync(() => ChangeAsync(new EnableWebhook(Actor, Chosen), "Enabled"));

    public Task<IActionResult> OnPostRemoveAsync() =>
        HandleFormAsync(() => ChangeAsync(new RemoveWebhook(Actor, Chosen), "Removed"));

    private async Task<IActionResult?> AddAsync()
    {
        var command = new AddWebhook(Actor, FormValue("url") ?? "", Alerts: FormValue("alerts") is not null)
        {
            Grants = Grant.IfLimited(Limits.Indices, Limits.LevelsOnly, Limits.Until),
        };
        var (hook, _) = await Call.SendAsync<Recorded<Webhook>>(command);
        Secret = hook.Secret;
        return null;
    }

    private async Task<IActionResult?> ChangeAsync(object command, string done)
    {
        var (hook, _) = await Call.SendAsync<Recorded<Webhook>>(command);
        return RedirectWithSuccess("/webhooks", $"{done} the webhook at {hook.Host}.");
    }
}
