using IndexLedger.Http;
using IndexLedger.Ledger.Live;
using IndexLedger.Ledger.Storage;
using Microsoft.AspNetCore.Authorization;
using Wolverine.Http;
using static IndexLedger.Http.RequestValues;

namespace IndexLedger.Api;

[Tags("Live levels")]
public static class LiveEndpoints
{
    private const string IndexRoute = $"{ApiSetup.Root}/indices/{{id}}/live";

    [WolverineGet($"{ApiSetup.Root}/live")]
    [Authorize(Access.Reader)]
    [EndpointSummary("The latest live levels of several indices; with Accept: text/event-stream, a stream of them")]
    public static async Task<IResult> ListLiveLevels(string? indices, string? after, ApiCall call)
    {
        string[] named = ParseList(indices);
        if (WantsStream(call, after))
            return await LiveStream.OpenAsync(call, named, after);
        var (_, allowed) = await LiveStream.AuthoriseAsync(call, named);
        return await call.AnswerAsync(new LatestLiveLevelsQuery(allowed));
    }

    [WolverineGet(IndexRoute)]
    [Authorize(Access.Reader)]
    [EndpointSummary("The live levels sent on a day; with Accept: text/event-stream, a stream of them")]
    public static Task<IResult> GetLiveLevels(
        string id,
        string? on,
        string? from,
        string? to,
        string? after,
        ApiCall call
    ) =>
        WantsStream(call, after)
            ? LiveStream.OpenAsync(call, [id], after)
            : call.AnswerAsync(new LiveLevelsQuery(id, ParseDate(on), ParseInstant(from), ParseInstant(to)));

    [WolverineGet($"{IndexRoute}/set-aside")]
    [Authorize(Access.Staff)]
    [EndpointSummary("The wild ticks that were kept out of a day's live levels")]
    public static Task<IResult> ListWildTicks(string id, string? on, ApiCall call) =>
        call.AnswerAsync(new WildTicksQuery(id, ParseDate(on)));

    [WolverineGet($"{IndexRoute}/replay")]
    [Authorize(Access.Staff)]
    [EndpointSummary("A day's live levels, each worked out again from the ledger as it then stood")]
    public static Task<IResult> ReplayLiveLevels(string id, string? on, ApiCall call) =>
        call.AnswerAsync(new LiveReplayQuery(id, ParseDate(on)));

    private static bool WantsStream(ApiCall call, string? after)
    {
        bool wantsStream = call.Context.Request.Accepts(LiveStream.MediaType);
        if (after is not null && !wantsStream)
            throw new UsageException($"after resumes a stream. Send the header Accept: {LiveStream.MediaType}.");
        return wantsStream;
    }

    private static Instant? ParseInstant(string? text) =>
        ParseOptional<Instant?>(text, given => KnownAt.ParseInstant(given));
}
