using IndexLedger.Api.Requests;
using IndexLedger.Files.Input;
using IndexLedger.Http;
using IndexLedger.Ledger.Checks;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Storage;
using Microsoft.AspNetCore.Authorization;
using Wolverine.Http;
using static IndexLedger.Http.RequestValues;

namespace IndexLedger.Api;

[Tags("Operations")]
public static class OperationEndpoints
{
    [WolverineGet($"{ApiSetup.Root}/position")]
    [Authorize(Access.Reader)]
    [EndpointSummary("The ledger's position")]
    public static async Task<IResult> GetPosition(ApiCall call)
    {
        var reading = await call.ReadAsync();
        return Results.Json(new { reading.View.Position });
    }

    [WolverinePost($"{ApiSetup.Root}/imports")]
    [Authorize(Access.Operator)]
    [Upload]
    [TakesReadOptions]
    [EndpointSummary("Record the facts of the files in a form, or of the body, in one transaction")]
    public static async Task<IResult> Import(string? reason, string? dryRun, string? name, [NotBody] ApiCall call)
    {
        var request = call.Context.Request;
        var options = await call.ReadFileOptionsAsync();
        var files = await Uploads.ReadAllAsync(request, bodyName: name);
        var input = InputReader.Read(files, options);

        var command = new ImportFacts(call.Actor, input, reason, ParseFlag(dryRun));
        var recorded = await call.SendAsync<Recorded<ImportResult>>(command);
        return ImportResults.Summarise(recorded);
    }

    [WolverineGet($"{ApiSetup.Root}/findings")]
    [Authorize(Access.Staff)]
    [EndpointSummary("Likely mistakes in the recorded data")]
    public static Task<IResult> ListFindings(string? from, string? to, string? security, ApiCall call) =>
        call.AnswerAsync(new FindingsQuery(From: ParseDate(from), To: ParseDate(to), NullIfEmpty(security)));

    [WolverinePost($"{ApiSetup.Root}/withdrawals")]
    [Authorize(Access.Operator)]
    [EndpointSummary("Cancel recorded facts")]
    public static async Task<IResult> Withdraw(Withdrawal request, ApiCall call)
    {
        var command = new WithdrawFacts(
            call.Actor,
            Selector: new FactSelector(request.Kind, request.Id, ToLocalDate(request.Date), request.Detail),
            Stated: null,
            Reason: request.Reason,
            All: request.All,
            DryRun: request.DryRun
        );
        var recorded = await call.SendAsync<Recorded<ImportResult>>(command);
        return ImportResults.Summarise(recorded);
    }

    [WolverinePost($"{ApiSetup.Root}/calculations")]
    [Authorize(Access.Operator)]
    [EndpointSummary("Start a job that publishes every day not yet published, and only warns of doubts")]
    public static Task<IResult> StartCalculation(NewCalculation request, ApiCall call)
    {
        var command = new StartJob(call.Actor, JobKind.Calculate, request.Indices, ToLocalDate(request.Through));
        return JobResults.StartAsync(call, command);
    }

    [WolverinePost($"{ApiSetup.Root}/rebuilds")]
    [Authorize(Access.Operator)]
    [EndpointSummary("Start a job that rebuilds the projections")]
    public static Task<IResult> StartRebuild([NotBody] ApiCall call) =>
        JobResults.StartAsync(call, new StartJob(call.Actor, JobKind.Rebuild));

    [WolverineGet($"{ApiSetup.Root}/jobs/{{id}}")]
    [Authorize(Access.Staff)]
    [EndpointSummary("A job's status: queued, running, done or failed")]
    public static async Task<IResult> GetJob(Guid id, LedgerStore ledger, CancellationToken cancellation)
    {
        var job = await Job.GetAsync(ledger, id, cancellation);
        return JobResults.Show(job);
    }

    [WolverineGet($"{ApiSetup.Root}/holds")]
    [Authorize(Access.Staff)]
    [EndpointSummary("The days that the daily run holds")]
    public static Task<IResult> ListHolds(ApiCall call) => call.AnswerAsync(new HoldsQuery());

    [WolverinePost($"{ApiSetup.Root}/indices/{{id}}/releases")]
    [Authorize(Access.Operator)]
    [EndpointSummary("Release a held day")]
    public static Task<IResult> ReleaseDay(Release request, string id, ApiCall call)
    {
        var day = LocalDate.FromDateOnly(request.On);
        return call.RecordAsync<DayReleased>(
            new ReleaseDay(call.Actor, id, day, request.Reason) { SeenAt = request.SeenAt }
        );
    }
}
