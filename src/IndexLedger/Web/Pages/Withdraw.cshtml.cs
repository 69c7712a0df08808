using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Http;
using IndexLedger.Ledger.Facts;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages;

/// <summary>Cancels recorded facts, after a preview of what that would do.</summary>
[Authorize(Access.Operator)]
internal sealed class WithdrawPage : PreviewPage<string[]>
{
    private static readonly string[] Fields = ["kind", "id", "date", "detail", "all"];

    public Task<IActionResult> OnPostAsync() => HandleFormAsync(WithdrawAsync);

    protected override Task<string[]> ReadAsync() => Task.FromResult<string[]>([.. Words.NamesOf<FactKind>()]);

    private async Task<IActionResult?> WithdrawAsync()
    {
        var selector = new FactSelector(
            Words.Choose<FactKind>(FormValue("kind") ?? ""),
            FormValue("id") ?? throw new UsageException("Name the security, currency, series, country or calendar."),
            RequestValues.ParseDate(FormValue("date")),
            FormValue("detail")
        );
        bool all = FormValue("all") is not null;
        await PreviewOrRecordAsync(Fields.Select(FormValue), (reason, dryRun) =>
            new WithdrawFacts(Actor, selector, Stated: null, dryRun ? "a preview" : reason ?? "", all, dryRun)
        );
        return null;
    }
}
