using IndexLedger.Http;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Intake;
using IndexLedger.Ledger.Storage;
using IndexLedger.Web.Parts;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages;

[Authorize(Access.Operator)]
internal sealed class InboxItemPage : PreviewPage<InboxItem>
{
    private const int MostRowsShown = 500;

    public int Number => int.Parse(RouteValue("number"));

    public TableView RowsTable
    {
        get
        {
            var rows = InboxItemQuery.RowsOf(Data);
            return new TableView(
                this,
                Data.IsSubmission ? rows : rows with { Rows = [.. rows.Rows.Take(MostRowsShown)] }
            );
        }
    }

    public Task<IActionResult> OnPostAsync() => HandleFormAsync(AcceptAsync);

    public Task<IActionResult> OnPostDismissAsync() => HandleFormAsync(DismissAsync);

    protected override async Task<InboxItem> ReadAsync()
    {
        var item = await InboxItem.GetAsync(Reading.View, Number);
        if (Outcome is null && !item.IsRefusal && !IsPast && !Request.HasFormContentType)
            await AcceptAsync();
        return item;
    }

    private async Task<IActionResult?> AcceptAsync()
    {
        await PreviewOrRecordAsync([$"{Number}"], (reason, dryRun) =>
            new SettleInboxItem(Actor, Number, Accepts: true, reason ?? "", dryRun)
        );
        return null;
    }

    private async Task<IActionResult?> DismissAsync()
    {
        await Call.SendAsync<Recorded<ImportResult>>(
            new SettleInboxItem(Actor, Number, Accepts: false, FormValue("why") ?? "")
        );
        return RedirectWithSuccess("/", $"Dismissed inbox item {Number}.");
    }
}
