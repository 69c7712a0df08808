using IndexLedger.Http;
using IndexLedger.Ledger.Operations;
using Microsoft.AspNetCore.Authorization;

namespace IndexLedger.Web.Pages;

[Authorize(Access.Staff)]
internal sealed class JobPage : ConsolePage<Job>
{
    protected override Task<Job> ReadAsync() =>
        Job.GetAsync(Reading.Ledger, Guid.Parse($"{RouteData.Values["id"]}"), HttpContext.RequestAborted);
}
