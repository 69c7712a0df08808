using System.Text.Json;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;
using Microsoft.AspNetCore.Authorization;
using Wolverine.Http;
using static IndexLedger.Api.ApiCall;

namespace IndexLedger.Api;

/// <param name="Checkpoints">As the checkpoint route gave them.</param>
public sealed record NewVerification(JsonElement[]? Checkpoints = null);

[Tags("Audit")]
public static class AuditEndpoints
{
    [
        WolverineGet($"{Access.ApiRoot}/audit/log"),
        Authorize(Access.Staff),
        EndpointSummary("The trail, in plain sentences")
    ]
    public static Task<IResult> Log(
        string? index,
        string? security,
        string? actor,
        string? kind,
        string? from,
        string? to,
        string? text,
        string? last,
        ApiCall call
    ) =>
        call.AnswerAsync(
            new AuditLogQuery(
                index,
                security,
                actor,
                kind,
                Parse<Instant?>(from, given => KnownAt.StartOf(given)),
                Parse<Instant?>(to, given => KnownAt.EndOf(given)),
                text,
                (int?)Whole(last, int.MaxValue)
            )
        );

    [
        WolverineGet($"{Access.ApiRoot}/events"),
        Authorize(Access.Reader),
        EndpointSummary("Events after a position. Ask again with the last position received")
    ]
    public static Task<IResult> Events(string? after, ApiCall call) =>
        call.AnswerAsync(
            new EventFeed(
                Whole(after) ?? 0,
                (int)(Whole(call.Context.Request.Query["limit"], EventFeed.MostEvents) ?? EventFeed.MostEvents)
            )
        );

    [
        WolverineGet($"{Access.ApiRoot}/audit/checkpoint"),
        Authorize(Access.Staff),
        EndpointSummary("The head of the hash chain, signed")
    ]
    public static async Task<IResult> Head(ApiCall call) =>
        Results.Text(
            (await Checkpoint.TakeAsync(await call.ReadAsync(), call.Options.SigningKey)).ToJson(),
            "application/json"
        );

    [
        WolverineGet($"{Access.ApiRoot}/audit/bundle"),
        Authorize(Access.Staff),
        EndpointSummary("A signed evidence bundle. With no index it is a backup of the whole ledger")
    ]
    public static async Task<IResult> Export(string? index, string? from, string? to, ApiCall call)
    {
        // A form sends a field that was left empty.
        index = index is "" ? null : index;
        var folder = Directory.CreateTempSubdirectory("indexledger-bundle-");
        call.Context.Response.OnCompleted(() =>
        {
            folder.Delete(recursive: true);
            return Task.CompletedTask;
        });
        string path = Path.Combine(folder.FullName, "bundle.zip");
        var manifest = (
            await Evidence.ExportAsync(
                await call.ReadAsync(),
                new(index, Date(from), Date(to)),
                path,
                call.Options.SigningKey,
                new NoProgress()
            )
        ).Manifest;
        return Results.File(File.OpenRead(path), "application/zip", $"{index ?? "ledger"}-at-{manifest.Position}.zip");
    }

    [
        WolverinePost($"{Access.ApiRoot}/verifications"),
        Authorize(Access.Staff),
        EndpointSummary("Start a job that checks the hash chain and replays everything published")
    ]
    public static Task<IResult> Verify(NewVerification request, ApiCall call) =>
        OperationEndpoints.StartAsync(
            call,
            new(
                call.Actor,
                JobKind.Verify,
                Checkpoints:
                [
                    .. (request.Checkpoints ?? []).Select(
                        (given, at) => Checkpoint.Parse(given.GetRawText(), $"number {at + 1}")
                    ),
                ]
            )
        );
}
