using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;
using Microsoft.AspNetCore.Authorization;
using Wolverine.Http;

namespace IndexLedger.Api;

public sealed record NewUser(string Name, Role Role);

/// <param name="Alerts">Whether it also hears of held days and open cases.</param>
public sealed record NewWebhook(string Url, bool Alerts = false);

[Tags("Administration")]
public static class AdminEndpoints
{
    [WolverineGet($"{Access.ApiRoot}/users"), Authorize(Access.Admin), EndpointSummary("The users")]
    public static Task<IResult> Users(ApiCall call) => call.AnswerAsync(new UsersQuery());

    [
        WolverinePost($"{Access.ApiRoot}/users"),
        Authorize(Access.Admin),
        EndpointSummary("Add a user. The key is shown this once")
    ]
    public static async Task<IResult> AddOne(NewUser request, ApiCall call) =>
        Secret(call, await call.SendAsync<Recorded<IssuedKey>>(new AddUser(call.Actor, request.Name, request.Role)));

    [
        WolverineDelete($"{Access.ApiRoot}/users/{{name}}"),
        Authorize(Access.Admin),
        EndpointSummary("Revoke a user's key")
    ]
    public static async Task<IResult> Revoke(string name, string? reason, [NotBody] ApiCall call) =>
        Results.Json(await call.SendAsync<Recorded<string>>(new RevokeUser(call.Actor, name, reason)));

    [WolverineGet($"{Access.ApiRoot}/webhooks"), Authorize(Access.Admin), EndpointSummary("The webhooks")]
    public static Task<IResult> Webhooks(ApiCall call) => call.AnswerAsync(new WebhooksQuery());

    [
        WolverinePost($"{Access.ApiRoot}/webhooks"),
        Authorize(Access.Admin),
        EndpointSummary("Add a webhook. Its signing secret is shown this once")
    ]
    public static async Task<IResult> AddHook(NewWebhook request, ApiCall call)
    {
        var (hook, position) = await call.SendAsync<Recorded<Webhook>>(
            new AddWebhook(call.Actor, request.Url, request.Alerts)
        );
        return Secret(call, new { Result = new { hook.Id, hook.Secret }, Position = position });
    }

    [
        WolverineDelete($"{Access.ApiRoot}/webhooks/{{id}}"),
        Authorize(Access.Admin),
        EndpointSummary("Remove a webhook, and drop what waits for it")
    ]
    public static async Task<IResult> RemoveHook(Guid id, [NotBody] ApiCall call) =>
        Results.Json(new { (await call.SendAsync<Recorded<Webhook>>(new RemoveWebhook(call.Actor, id))).Position });

    private static IResult Secret(ApiCall call, object answer)
    {
        call.Context.Items[Idempotency.ShownOnce] = true;
        call.Context.Response.Headers.CacheControl = "no-store";
        return Results.Json(answer, statusCode: StatusCodes.Status201Created);
    }
}
