using IndexLedger.Api.Requests;
using IndexLedger.Http;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Subscribers;
using Microsoft.AspNetCore.Authorization;
using Wolverine.Http;
using static IndexLedger.Http.RequestValues;

namespace IndexLedger.Api;

[Tags("Audit")]
public static class AuditEndpoints
{
    [WolverineGet($"{ApiSetup.Root}/audit/log")]
    [Authorize(Access.Staff)]
    [EndpointSummary("The trail, in plain sentences")]
    public static Task<IResult> GetLog(
        string? index,
        string? security,
        string? actor,
        string? kind,
        string? from,
        string? to,
        string? text,
        string? last,
        ApiCall call
    )
    {
        var query = new AuditLogQuery(
            Index: index,
            Security: security,
            Actor: actor,
            Kind: kind,
            From: ParsePeriodStart(from),
            To: ParsePeriodEnd(to),
            Text: text,
            Last: ParseCount(last)
        );
        return call.AnswerAsync(query);
    }

    [WolverineGet($"{ApiSetup.Root}/events")]
    [Authorize(Access.Reader)]
    [EndpointSummary("Events after a position. Ask again with the last position received")]
    public static Task<IResult> ListEvents(string? after, ApiCall call)
    {
        long lastReceived = ParseWholeNumber(after) ?? 0;
        int limit = ParseCount(call.Context.Request.Query["limit"], EventFeed.MostEvents) ?? EventFeed.MostEvents;
        return call.AnswerAsync(new EventFeed(lastReceived, limit));
    }

    [WolverineGet($"{ApiSetup.Root}/audit/checkpoint")]
    [Authorize(Access.Staff)]
    [EndpointSummary("The head of the hash chain, signed")]
    public static async Task<IResult> TakeCheckpoint(ApiCall call)
    {
        var reading = await call.ReadAsync();
        var checkpoint = await Checkpoint.TakeAsync(reading, call.Options.SigningKey);
        return Results.Text(checkpoint.ToJson(), "application/json");
    }

    [WolverineGet($"{ApiSetup.Root}/audit/bundle")]
    [Authorize(Access.Staff)]
    [EndpointSummary("A signed evidence bundle. With no index it is a backup of the whole ledger")]
    public static async Task<IResult> ExportBundle(string? index, string? from, string? to, ApiCall call)
    {
        string path = Path.Combine(CreateFolderForResponse(call.Context.Response), "bundle.zip");
        var reading = await call.ReadAsync();
        var scope = new Scope(NullIfEmpty(index), From: ParseDate(from), To: ParseDate(to));
        var exported = await Evidence.ExportAsync(reading, scope, path, call.Options.SigningKey, new NoProgress());

        string downloadName = $"{scope.Index ?? "ledger"}-at-{exported.Manifest.Position}.zip";
        return Results.File(File.OpenRead(path), "application/zip", downloadName);
    }

    [WolverinePost($"{ApiSetup.Root}/verifications")]
    [Authorize(Access.Staff)]
    [EndpointSummary("Start a job that checks the hash chain and replays everything published")]
    public static Task<IResult> StartVerification(NewVerification request, ApiCall call)
    {
        var checkpoints = (request.Checkpoints ?? [])
            .Select((json, offset) => Checkpoint.Parse(json.GetRawText(), $"number {offset + 1}"))
            .ToArray();
        return JobResults.StartAsync(call, new StartJob(call.Actor, JobKind.Verify, Checkpoints: checkpoints));
    }

    /// <summary>A temporary folder, which is deleted once the response is sent.</summary>
    private static string CreateFolderForResponse(HttpResponse response)
    {
        var folder = Directory.CreateTempSubdirectory("indexledger-bundle-");
        response.OnCompleted(() =>
        {
            folder.Delete(recursive: true);
            return Task.CompletedTask;
        });
        return folder.FullName;
    }
}
