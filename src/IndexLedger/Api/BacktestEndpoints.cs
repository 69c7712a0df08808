using System.Diagnostics.CodeAnalysis;
using System.Text;
using IndexLedger.Api.Requests;
using IndexLedger.Engine;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Http;
using IndexLedger.Ledger.Backtesting;
using IndexLedger.Ledger.Publishing;
using IndexLedger.TearSheets;
using Microsoft.AspNetCore.Authorization;
using Wolverine.Http;
using static IndexLedger.Http.RequestValues;

namespace IndexLedger.Api;

[Tags("Back-tests")]
public static class BacktestEndpoints
{
    [WolverinePost($"{ApiSetup.Root}/backtests")]
    [Authorize(Access.Staff)]
    [EndpointSummary("Start a job that tries rulebooks and their variants, and records nothing")]
    [SuppressMessage("Style", "IDE0060", Justification = "Naming knownAt allows it in the query. The call reads it.")]
    public static async Task<IResult> StartBacktest(NewBacktest request, string? knownAt, ApiCall call)
    {
        string[] variations = request.Vary ?? [];
        if (request.Rulebooks.Concat(variations).Any(string.IsNullOrWhiteSpace))
            throw new UsageException("rulebooks and vary may have no empty item.");

        var backtest = new BacktestRequest([.. request.Rulebooks.Select(SourceOf)])
        {
            Universe = NullIfEmpty(request.Universe),
            BaseDate = ToLocalDate(request.BaseDate),
            Through = ToLocalDate(request.Through),
            Vary = variations,
            Benchmark = NullIfEmpty(request.Benchmark),
            Return = UsageException.OnRefusal(() => Words.Choose<ReturnKind>(request.Return ?? "total")),
            CashRate = NullIfEmpty(request.CashRate),
        };
        return await JobResults.StartAsync(call, BacktestJobs.Start(await call.ReadAsync(), backtest));
    }

    [WolverineGet($"{ApiSetup.Root}/backtests/{{id}}")]
    [Authorize(Access.Staff)]
    [EndpointSummary("Return, risk and concentration of each variant of a back-test job that has ended")]
    public static async Task<IResult> GetBacktest(Guid id, ApiCall call) =>
        call.Answer(BacktestReports.Summary(await ResultAsync(id, call)));

    [WolverineGet($"{ApiSetup.Root}/backtests/{{id}}/levels")]
    [Authorize(Access.Staff)]
    [EndpointSummary("Each variant's levels by day")]
    public static async Task<IResult> GetBacktestLevels(Guid id, ApiCall call) =>
        call.Answer(BacktestReports.Levels(await ResultAsync(id, call)));

    [WolverineGet($"{ApiSetup.Root}/backtests/{{id}}/doubts")]
    [Authorize(Access.Staff)]
    [EndpointSummary("Each variant's doubts in the data")]
    public static async Task<IResult> GetBacktestDoubts(Guid id, ApiCall call) =>
        call.Answer(BacktestReports.Doubts(await ResultAsync(id, call)));

    [WolverineGet($"{ApiSetup.Root}/backtests/{{id}}/tear-sheet")]
    [Authorize(Access.Staff)]
    [EndpointSummary("The tear sheet, as one HTML file")]
    public static async Task<IResult> GetTearSheet(Guid id, ApiCall call)
    {
        string html = TearSheet.ToHtml(await ResultAsync(id, call));
        return Results.Bytes(Encoding.UTF8.GetBytes(html), TearSheet.ContentType, TearSheet.FileName);
    }

    /// <summary>One word is the name of a shipped rulebook, and anything else is YAML.</summary>
    private static RulebookSource SourceOf(string given, int place) =>
        given.Contains(':') ? new RulebookSource($"rulebook-{place + 1}", given) : new RulebookSource(given);

    private static async Task<Backtest> ResultAsync(Guid id, ApiCall call)
    {
        var reading = await call.ReadAsync();
        return BacktestJobs.ResultOf(await BacktestJobs.GetAsync(reading.Ledger, id, reading.View.Cancellation));
    }
}
