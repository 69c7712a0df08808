using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Checks;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Storage;
using Microsoft.AspNetCore.Authorization;
using Wolverine.Http;
using static IndexLedger.Api.ApiCall;

namespace IndexLedger.Api;

public sealed record Withdrawal(
    FactKind Kind,
    string Id,
    string Reason,
    DateOnly? Date = null,
    string? Detail = null,
    bool All = false,
    bool DryRun = false
);

/// <param name="Indices">By default all.</param>
public sealed record NewCalculation(string[]? Indices = null, DateOnly? Through = null);

public sealed record Release(DateOnly On, string Reason);

/// <summary>Marks a route whose query may hold the options of <see cref="ReadOptions.Fields"/>.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class TakesReadOptionsAttribute : Attribute;

[Tags("Operations")]
public static class OperationEndpoints
{
    private const int MostListed = 100;

    [WolverineGet($"{Access.ApiRoot}/position"), Authorize(Access.Reader), EndpointSummary("The ledger's position")]
    public static async Task<IResult> Position(ApiCall call) =>
        Results.Json(new { (await call.ReadAsync()).View.Position });

    [
        WolverinePost($"{Access.ApiRoot}/imports"),
        Authorize(Access.Operator),
        Upload,
        TakesReadOptions,
        EndpointSummary("Record the facts of the files in a form, or of the body, in one transaction")
    ]
    public static async Task<IResult> Import(string? reason, string? dryRun, string? name, [NotBody] ApiCall call)
    {
        var options = UsageException.Around(() => ReadOptions.Parse(option => call.Context.Request.Query[option]));
        return Summarise(
            await call.SendAsync<Recorded<ImportResult>>(
                new ImportFacts(
                    call.Actor,
                    InputReader.Read(await call.FilesAsync(name), options),
                    reason,
                    Flag(dryRun)
                )
            )
        );
    }

    [
        WolverineGet($"{Access.ApiRoot}/findings"),
        Authorize(Access.Staff),
        EndpointSummary("Likely mistakes in the recorded data")
    ]
    public static Task<IResult> Findings(string? from, string? to, string? security, ApiCall call) =>
        call.AnswerAsync(new FindingsQuery(Date(from), Date(to), security is "" ? null : security));

    [
        WolverinePost($"{Access.ApiRoot}/withdrawals"),
        Authorize(Access.Operator),
        EndpointSummary("Cancel recorded facts")
    ]
    public static async Task<IResult> Withdraw(Withdrawal request, ApiCall call) =>
        Summarise(
            await call.SendAsync<Recorded<ImportResult>>(
                new WithdrawFacts(
                    call.Actor,
                    new(request.Kind, request.Id, Date(request.Date), request.Detail),
                    null,
                    request.Reason,
                    request.All,
                    request.DryRun
                )
            )
        );

    [
        WolverinePost($"{Access.ApiRoot}/calculations"),
        Authorize(Access.Operator),
        EndpointSummary("Start a job that publishes every day not yet published")
    ]
    public static Task<IResult> Calculate(NewCalculation request, ApiCall call) =>
        StartAsync(call, new(call.Actor, JobKind.Calculate, request.Indices, Date(request.Through)));

    [
        WolverinePost($"{Access.ApiRoot}/rebuilds"),
        Authorize(Access.Operator),
        EndpointSummary("Start a job that rebuilds the projections")
    ]
    public static Task<IResult> Rebuild([NotBody] ApiCall call) => StartAsync(call, new(call.Actor, JobKind.Rebuild));

    [
        WolverineGet($"{Access.ApiRoot}/jobs/{{id}}"),
        Authorize(Access.Staff),
        EndpointSummary("A job's status: queued, running, done or failed")
    ]
    public static async Task<IResult> Follow(Guid id, LedgerStore ledger, CancellationToken cancellation) =>
        Results.Json(View(await Job.GetAsync(ledger, id, cancellation)));

    [
        WolverineGet($"{Access.ApiRoot}/holds"),
        Authorize(Access.Staff),
        EndpointSummary("The days that the daily run holds")
    ]
    public static Task<IResult> Holds(ApiCall call) => call.AnswerAsync(new HoldsQuery());

    [
        WolverinePost($"{Access.ApiRoot}/indices/{{id}}/releases"),
        Authorize(Access.Operator),
        EndpointSummary("Release a held day")
    ]
    public static async Task<IResult> ReleaseHeld(Release request, string id, ApiCall call) =>
        Results.Json(
            await call.SendAsync<Recorded<DayReleased>>(
                new ReleaseDay(call.Actor, id, LocalDate.FromDateOnly(request.On), request.Reason)
            )
        );

    internal static async Task<IResult> StartAsync(ApiCall call, StartJob command) =>
        await call.SendAsync<Job>(command) is var job
            ? Results.Accepted($"{Access.ApiRoot}/jobs/{job.Id}", View(job))
            : Results.Empty;

    private static object View(Job job) =>
        new
        {
            job.Id,
            job.Kind,
            job.Status,
            job.QueuedAt,
            job.Summary,
            Result = job.Result is null ? (JsonElement?)null : JsonElement.Parse(job.Result),
        };

    private static IResult Summarise(Recorded<ImportResult> recorded) =>
        Results.Json(
            new
            {
                recorded.Position,
                recorded.Result.Files,
                recorded.Result.Added,
                recorded.Result.Unchanged,
                Corrected = recorded.Result.Corrections.Count,
                Corrections = recorded
                    .Result.WeightiestFirst.Take(MostListed)
                    .Select(correction => correction.Describe()),
                FindingCount = recorded.Result.Findings.Count,
                Findings = recorded
                    .Result.Findings.Take(MostListed)
                    .Select(finding => new
                    {
                        finding.Date,
                        finding.Id,
                        Kind = Words.Name(finding.Kind),
                        Finding = finding.Text,
                    }),
                WouldOpen = recorded.Result.WouldOpen.Select(record => new
                {
                    record.Index,
                    record.Status,
                    FirstDate = record.Assessment?.First,
                    record.Assessment?.MaxImpactBp,
                    record.Assessment?.VerdictReason,
                }),
            }
        );
}
