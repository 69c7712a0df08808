using IndexLedger.Api.Requests;
using IndexLedger.Http;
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
            new AddUser(call.Actor, request.Name, request.Role) { Indices = request.Indices ?? [] }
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
        var command = new AddWebhook(call.Actor, request.Url, request.Alerts);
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

    /// <summary>Answers with a secret, which neither the ledger nor a cache may keep.</summary>
    private static IResult ShowOnce(HttpContext context, object answer)
    {
        IdempotencyMiddleware.DoNotStoreAnswer(context);
        context.Response.Headers.CacheControl = "no-store";
        return Results.Json(answer, statusCode: StatusCodes.Status201Created);
    }
}
