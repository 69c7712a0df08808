using IndexLedger.Api.Requests;
using IndexLedger.Http;
using IndexLedger.Ledger.Licensing;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;
using Microsoft.AspNetCore.Authorization;
using Wolverine.Http;

namespace IndexLedger.Api;

[Tags("Administration")]
public static class AdminEndpoints
{
    [WolverineGet($"{ApiSetup.Root}/users")]
    [Authorize(Access.Admin)]
    [EndpointSummary("The users")]
    public static Task<IResult> ListUsers(ApiCall call) => call.AnswerAsync(new UsersQuery());

    [WolverinePost($"{ApiSetup.Root}/users")]
    [Authorize(Access.Admin)]
    [EndpointSummary("Add a user. The key is shown this once")]
    public static async Task<IResult> AddUser(NewUser request, ApiCall call)
    {
        var issued = await call.SendAsync<Recorded<IssuedKey>>(
            new AddUser(call.Actor, request.Name, request.Role)
            {
                Indices = IdsIn(request.Indices),
                LevelsOnly = request.LevelsOnly,
                Until = RequestValues.ToLocalDate(request.Until),
            }
        );
        return ShowOnce(call.Context, issued);
    }

    [WolverineDelete($"{ApiSetup.Root}/users/{{name}}")]
    [Authorize(Access.Admin)]
    [EndpointSummary("Revoke a user's key")]
    public static Task<IResult> RevokeUser(string name, string? reason, [NotBody] ApiCall call) =>
        call.RecordAsync<string>(new RevokeUser(call.Actor, name, reason));

    [WolverineGet($"{ApiSetup.Root}/webhooks")]
    [Authorize(Access.Admin)]
    [EndpointSummary("The webhooks")]
    public static Task<IResult> ListWebhooks(ApiCall call) => call.AnswerAsync(new WebhooksQuery());

    [WolverinePost($"{ApiSetup.Root}/webhooks")]
    [Authorize(Access.Admin)]
    [EndpointSummary("Add a webhook. Its signing secret is shown this once")]
    public static async Task<IResult> AddWebhook(NewWebhook request, ApiCall call)
    {
        var command = new AddWebhook(call.Actor, request.Url, request.Alerts)
        {
            Grants = Grant.IfLimited(
                IdsIn(request.Indices),
                request.LevelsOnly,
                RequestValues.ToLocalDate(request.Until)
            ),
        };
        var (webhook, position) = await call.SendAsync<Recorded<Webhook>>(command);
        return ShowOnce(call.Context, new { Result = new { webhook.Id, webhook.Secret }, Position = position });
    }

    [WolverinePost($"{ApiSetup.Root}/webhooks/{{id}}/enablings")]
    [Authorize(Access.Admin)]
    [EndpointSummary("Enable a webhook that was disabled, and send it what it missed")]
    public static async Task<IResult> EnableWebhook(Guid id, [NotBody] ApiCall call)
    {
        var enabled = await call.SendAsync<Recorded<Webhook>>(new EnableWebhook(call.Actor, id));
        return Results.Json(new { enabled.Position });
    }

    [WolverineDelete($"{ApiSetup.Root}/webhooks/{{id}}")]
    [Authorize(Access.Admin)]
    [EndpointSummary("Remove a webhook, and drop what waits for it")]
    public static async Task<IResult> RemoveWebhook(Guid id, [NotBody] ApiCall call)
    {
        var removed = await call.SendAsync<Recorded<Webhook>>(new RemoveWebhook(call.Actor, id));
        return Results.Json(new { removed.Position });
    }

    [WolverineGet($"{ApiSetup.Root}/licences")]
    [Authorize(Access.Staff)]
    [EndpointSummary("Who holds what; or who held what on a day")]
    public static Task<IResult> ListLicences(string? on, string? index, ApiCall call) =>
        call.AnswerAsync(new LicencesQuery(RequestValues.ParseDate(on), RequestValues.NullIfEmpty(index)));

    [WolverinePost($"{ApiSetup.Root}/licences")]
    [Authorize(Access.Admin)]
    [EndpointSummary("Grant indices. A holder that had no licence is from then on limited to them")]
    public static Task<IResult> GrantLicence(NewGrant request, ApiCall call)
    {
        var grants = Grant.For(IdsIn(request.Indices), request.LevelsOnly, RequestValues.ToLocalDate(request.Until));
        var holder = new Holder(request.Kind, request.Holder);
        return call.RecordAsync<string>(new GrantLicence(call.Actor, holder, grants, request.Reason));
    }

    [WolverinePost($"{ApiSetup.Root}/licences/endings")]
    [Authorize(Access.Admin)]
    [EndpointSummary("End grants at once")]
    public static Task<IResult> EndLicence(LicenceEnding request, ApiCall call)
    {
        var holder = new Holder(request.Kind, request.Holder);
        return call.RecordAsync<string>(new EndLicence(call.Actor, holder, IdsIn(request.Indices), request.Reason));
    }

    /// <summary>No list means every index, which a list that came out empty must not be taken for.</summary>
    private static string[] IdsIn(string[]? indices) =>
        indices is [] || indices?.Any(string.IsNullOrEmpty) == true
            ? throw new UsageException("indices is empty, or has an empty item. Leave it out to mean all.")
            : indices ?? [];

    /// <summary>Answers with a secret, which neither the ledger nor a cache may keep.</summary>
    private static IResult ShowOnce(HttpContext context, object answer)
    {
        IdempotencyMiddleware.DoNotStoreAnswer(context);
        context.Response.Headers.CacheControl = "no-store";
        return Results.Json(answer, statusCode: StatusCodes.Status201Created);
    }
}
