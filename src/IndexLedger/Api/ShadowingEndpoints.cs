using IndexLedger.Api.Requests;
using IndexLedger.Files.Providers;
using IndexLedger.Http;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Shadowing;
using Microsoft.AspNetCore.Authorization;
using Wolverine.Http;
using static IndexLedger.Http.RequestValues;

namespace IndexLedger.Api;

[Tags("Shadowing")]
public static class ShadowingEndpoints
{
    private const string IndexRoute = $"{ApiSetup.Root}/indices/{{id}}";

    [WolverineGet($"{IndexRoute}/comparison")]
    [Authorize(Access.Staff)]
    [EndpointSummary("The gap to another index or an imported series, by day; or the causes on one day")]
    public static Task<IResult> Compare(
        string id,
        string? with,
        string? returnType,
        string? from,
        string? to,
        string? on,
        string? breaks,
        string? rebase,
        string? toleranceBp,
        ApiCall call
    ) => call.AnswerAsync(Query(id, with, returnType, from, to, on, breaks, rebase, toleranceBp));

    [WolverinePost($"{IndexRoute}/comparisons")]
    [Authorize(Access.Staff)]
    [Upload]
    [TakesReadOptions]
    [EndpointSummary(
        "The same, against the levels and constituents in a form's files or the body. Nothing is recorded"
    )]
    public static async Task<IResult> CompareWithFiles(
        string id,
        string? with,
        string? returnType,
        string? from,
        string? to,
        string? on,
        string? breaks,
        string? rebase,
        string? toleranceBp,
        string? name,
        [NotBody] ApiCall call
    )
    {
        var options = await call.ReadFileOptionsAsync();
        var files = ProviderFiles.Read(await Uploads.ReadAllAsync(call.Context.Request, bodyName: name), options);
        return await call.AnswerWholeAsync(
            Query(id, with, returnType, from, to, on, breaks, rebase, toleranceBp) with
            {
                Files = files,
            }
        );
    }

    [WolverinePost($"{IndexRoute}/tie")]
    [Authorize(Access.Operator)]
    [EndpointSummary("Set each new day against a series")]
    public static Task<IResult> Tie(NewTie request, string id, ApiCall call) =>
        call.RecordAsync<string>(
            new TieIndex(call.Actor, id, request.Series, request.Reason)
            {
                Return = request.Return,
                ToleranceBp = request.ToleranceBp,
                Holds = request.Hold,
            }
        );

    [WolverineDelete($"{IndexRoute}/tie")]
    [Authorize(Access.Operator)]
    [EndpointSummary("Stop setting an index against its series")]
    public static Task<IResult> Untie(string id, string? reason, [NotBody] ApiCall call) =>
        call.RecordAsync<string>(new TieIndex(call.Actor, id, Series: null, reason));

    private static CompareQuery Query(
        string id,
        string? with,
        string? returnType,
        string? from,
        string? to,
        string? on,
        string? breaks,
        string? rebase,
        string? toleranceBp
    ) =>
        new(id, NullIfEmpty(with))
        {
            Return = ParseChoice<ReturnKind>(returnType) ?? ReturnKind.Price,
            From = ParseDate(from),
            To = ParseDate(to),
            On = ParseDate(on),
            OnlyBreaks = ParseFlag(breaks),
            Rebases = ParseFlag(rebase),
            ToleranceBp = ParseDecimal(toleranceBp),
        };
}
