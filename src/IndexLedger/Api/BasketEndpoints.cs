using IndexLedger.Files.Input;
using IndexLedger.Http;
using IndexLedger.Ledger.Intake;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using Microsoft.AspNetCore.Authorization;
using Wolverine.Http;
using static IndexLedger.Http.RequestValues;

namespace IndexLedger.Api;

[Tags("Supplied baskets")]
public static class BasketEndpoints
{
    [WolverineGet($"{ApiSetup.Root}/baskets")]
    [Authorize(Access.Staff)]
    [EndpointSummary("The supplied baskets; or, for a name and a day, the lines of one")]
    public static Task<IResult> ListBaskets(string? name, string? on, ApiCall call) =>
        call.AnswerAsync(new BasketsQuery(NullIfEmpty(name), ParseDate(on)));

    [WolverinePost($"{ApiSetup.Root}/indices/{{id}}/baskets")]
    [Authorize(Access.Submitter)]
    [Upload]
    [TakesReadOptions]
    [EndpointSummary("Submit baskets for an index, for an operator to accept. A client's key can do only this")]
    public static async Task<IResult> SubmitBaskets(string id, string? name, [NotBody] ApiCall call)
    {
        var request = call.Context.Request;
        var options = UsageException.OnRefusal(() => ReadOptions.Parse(option => request.Query[option]));
        var files = await Uploads.ReadAllAsync(request, bodyName: name);
        var submitted = await call.SendAsync<Recorded<BasketsSubmitted>>(
            new SubmitBaskets(call.Actor, id, files, options)
        );
        return Results.Json(submitted, statusCode: StatusCodes.Status202Accepted);
    }

    [WolverineGet($"{ApiSetup.Root}/inbox/{{number}}")]
    [Authorize(Access.Staff)]
    [EndpointSummary("The rows of an inbox item, such as a submitted basket")]
    public static Task<IResult> GetInboxItem(int number, ApiCall call) => call.AnswerAsync(new InboxItemQuery(number));
}
