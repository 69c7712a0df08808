using System.Text;
using IndexLedger.Api.Requests;
using IndexLedger.Engine;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Http;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Insights;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;
using Microsoft.AspNetCore.Authorization;
using Wolverine.Http;
using static IndexLedger.Http.RequestValues;

namespace IndexLedger.Api;

[Tags("Indices")]
public static class IndexEndpoints
{
    private const string IndexRoute = $"{ApiSetup.Root}/indices/{{id}}";
    private const string Yaml = "application/yaml";

    [WolverineGet($"{ApiSetup.Root}/indices")]
    [Authorize(Access.Reader)]
    [EndpointSummary("The indices, with their levels on a day")]
    public static Task<IResult> ListIndices(string? on, ApiCall call) =>
        call.AnswerAsync(new IndexListQuery(ParseDate(on)));

    [WolverinePost($"{ApiSetup.Root}/indices")]
    [Authorize(Access.Operator)]
    [EndpointSummary("Define an index")]
    public static async Task<IResult> CreateIndex(NewIndex request, ApiCall call)
    {
        var (source, file) = RulebookFile.ShippedOrText(request.Rulebook);
        var rulebook = request
            .ToTakeOver()
            .ApplyTo(file)
            .With(request.Universe, ToLocalDate(request.BaseDate), request.BaseValue);
        var command = new CreateIndex(call.Actor, Id: request.Id, Source: source, rulebook)
        {
            Name = request.Name,
            LaunchDate = ToLocalDate(request.LaunchDate),
            Replaces = request.Replace,
            DryRun = request.DryRun,
        };
        var created = await call.SendAsync<Recorded<IndexReady>>(command);
        return request.DryRun
            ? Results.Json(created)
            : Results.Created($"{ApiSetup.Root}/indices/{request.Id}/levels", created);
    }

    [WolverinePost($"{IndexRoute}/retirements")]
    [Authorize(Access.Operator)]
    [EndpointSummary("Take away an index that never published, and free its id")]
    public static Task<IResult> RetireIndex(Retirement request, string id, ApiCall call) =>
        call.RecordAsync<string>(new RetireIndex(call.Actor, id, request.Reason));

    [WolverineGet($"{IndexRoute}/levels")]
    [Authorize(Access.Reader)]
    [EndpointSummary("Price, total and net return, and the divisor, by day")]
    public static Task<IResult> GetLevels(
        string id,
        string? on,
        string? from,
        string? to,
        string? currency,
        ApiCall call
    ) => call.AnswerAsync(new LevelsQuery(id, From: ParseDate(on ?? from), To: ParseDate(on ?? to), currency));

    [WolverineGet($"{IndexRoute}/constituents")]
    [Authorize(Access.Reader)]
    [EndpointSummary("The basket behind a day's close, or for the next open; or behind each close of a period")]
    public static Task<IResult> GetConstituents(
        string id,
        string? on,
        string? nextOpen,
        string? from,
        string? to,
        ApiCall call
    )
    {
        if (ParseDate(from) is null && ParseDate(to) is null)
            return call.AnswerForDayAsync(id, on, day => new ConstituentsQuery(id, day, ParseFlag(nextOpen)));
        if (ParseDate(from) is not { } first || ParseDate(on) is not null || ParseFlag(nextOpen))
            throw new UsageException("A period needs from, and takes neither on nor nextOpen.");
        return call.AnswerAsync(new ConstituentHistoryQuery(id, first, ParseDate(to)));
    }

    [WolverineGet($"{ApiSetup.Root}/levels")]
    [Authorize(Access.Reader)]
    [EndpointSummary("The levels of several indices, at one position")]
    public static Task<IResult> ListLevels(
        string? indices,
        string? on,
        string? from,
        string? to,
        string? currency,
        ApiCall call
    ) =>
        call.AnswerAsync(
            new SeveralLevelsQuery(ParseList(indices), ParseDate(on ?? from), ParseDate(on ?? to), currency)
        );

    [WolverineGet($"{IndexRoute}/review")]
    [Authorize(Access.Reader)]
    [EndpointSummary("The review implemented at a day's close; before then, its pro forma")]
    public static Task<IResult> GetReview(string id, string? on, string? all, ApiCall call) =>
        call.AnswerForDayAsync(id, on, day => new ReviewQuery(id, day, ParseFlag(all)));

    [WolverineGet($"{IndexRoute}/reviews")]
    [Authorize(Access.Reader)]
    [EndpointSummary("Every review held by a day")]
    public static Task<IResult> ListReviews(string id, string? on, ApiCall call) =>
        call.AnswerAsync(new ReviewsQuery(id, ParseDate(on)));

    [WolverineGet($"{IndexRoute}/divisors")]
    [Authorize(Access.Reader)]
    [EndpointSummary("Every change of the divisor, with its cause")]
    public static Task<IResult> ListDivisors(string id, string? on, string? from, string? to, ApiCall call) =>
        call.AnswerAsync(new DivisorsQuery(id, From: ParseDate(on ?? from), To: ParseDate(on ?? to)));

    [WolverineGet($"{IndexRoute}/explain")]
    [Authorize(Access.Reader)]
    [EndpointSummary("Why the level moved; or why a security is in or out")]
    public static Task<IResult> Explain(string id, string? on, string? security, ApiCall call)
    {
        if (security is null)
            return call.AnswerForDayAsync(id, on, day => new ExplainDayQuery(id, day));
        return call.AnswerForDayAsync(id, on, day => new ExplainSecurityQuery(id, day, security));
    }

    [WolverineGet($"{IndexRoute}/performance")]
    [Authorize(Access.Reader)]
    [EndpointSummary("Return, volatility, drawdown and turnover over the periods that end on a day")]
    public static Task<IResult> GetPerformance(string id, string? on, string? benchmark, ApiCall call) =>
        call.AnswerForDayAsync(id, on, day => new PerformanceQuery(id, day) { Benchmark = NullIfEmpty(benchmark) });

    [WolverineGet($"{IndexRoute}/trace")]
    [Authorize(Access.Staff)]
    [EndpointSummary("The events that made a day's level")]
    public static Task<IResult> Trace(string id, string? on, ApiCall call) =>
        call.AnswerForDayAsync(id, on, day => new TraceQuery(id, day));

    [WolverineGet($"{ApiSetup.Root}/changes")]
    [Authorize(Access.Reader)]
    [EndpointSummary("How published levels differ from those at an earlier position")]
    public static Task<IResult> ListChanges(string? since, string? index, ApiCall call)
    {
        if (ParseOptional(since, KnownAt.Parse) is not { } earlier)
            throw new UsageException("Give since: a position or an instant.");
        return call.AnswerAsync(new ChangesQuery(earlier, index));
    }

    [WolverineGet($"{IndexRoute}/notices")]
    [Authorize(Access.Reader)]
    [EndpointSummary("Notices, restatements and announced rulings")]
    public static Task<IResult> ListNotices(string id, string? on, string? from, string? to, ApiCall call) =>
        call.AnswerAsync(new NoticesQuery(id, From: ParseDate(on ?? from), To: ParseDate(on ?? to)));

    [WolverineGet($"{IndexRoute}/intraday")]
    [Authorize(Access.Reader)]
    [EndpointSummary("The indicative level from ticks, with the day's high and low")]
    public static Task<IResult> GetIntraday(string id, string? on, string? at, string? all, ApiCall call)
    {
        var day = ParseDate(on);
        var instant = ParseOptional<Instant?>(at, text => KnownAt.ParseInstant(text));
        if (instant is null && on is null)
            instant = SystemClock.Instance.GetCurrentInstant();
        return call.AnswerAsync(new IntradayQuery(id, day, instant, Every: ParseFlag(all)));
    }

    [WolverineGet($"{IndexRoute}/files")]
    [Authorize(Access.Reader)]
    [EndpointSummary("The subscriber files, with their versions and addresses")]
    public static Task<IResult> ListSubscriberFiles(string id, string? on, string? from, string? to, ApiCall call)
    {
        string AddressOf(LocalDate day, FileKind kind) =>
            $"{ApiSetup.Root}/indices/{id}/files/{Words.Name(kind)}?on={day:R}&format=csv";
        return call.AnswerAsync(new FileListQuery(id, ParseDate(on ?? from), ParseDate(on ?? to), AddressOf));
    }

    [WolverineGet($"{IndexRoute}/files/{{kind}}")]
    [Authorize(Access.Reader)]
    [EndpointSummary("A subscriber file: levels, constituents, next_open, pro_forma, actions or notices")]
    public static Task<IResult> GetSubscriberFile(string id, string kind, string? on, ApiCall call) =>
        call.AnswerForDayAsync(id, on, day => new FetchedFile(
            new SubscriberFile(id, day, ParseOptional(kind, Words.Choose<FileKind>))
        ));

    [WolverineGet($"{IndexRoute}/rulebook")]
    [Authorize(Access.Reader)]
    [EndpointSummary("The rulebook in force on a day, as YAML")]
    public static async Task<IResult> GetRulebook(string id, string? on, ApiCall call)
    {
        var reading = await call.ReadAsync();
        string rulebook = await reading.RulebookAsync(id, ParseDate(on));
        return ReportResults.Tagged(call.Context, Encoding.UTF8.GetBytes(rulebook), Yaml);
    }

    [WolverineGet($"{ApiSetup.Root}/rulebooks")]
    [Authorize(Access.Reader)]
    [EndpointSummary("The shipped rulebooks")]
    public static IResult ListShippedRulebooks(ApiCall call) => call.Answer(RulebookReports.Shipped());

    [WolverineGet($"{ApiSetup.Root}/rulebooks/{{name}}")]
    [Authorize(Access.Reader)]
    [EndpointSummary("A shipped rulebook in full, with its inputs, as YAML")]
    public static IResult GetShippedRulebook(string name)
    {
        if (!RulebookFile.ShippedNames.Contains(name))
            throw new NotFoundException($"There is no shipped rulebook '{name}'.");
        return Results.Text(RulebookReports.Annotated(RulebookFile.Shipped(name)), Yaml);
    }

    [WolverineGet($"{ApiSetup.Root}/rulebook-schema")]
    [Authorize(Access.Reader)]
    [EndpointSummary("The JSON Schema of rulebook files, for editors")]
    public static IResult GetRulebookSchema() => Results.Text(RulebookReports.Schema(), "application/schema+json");

    [WolverinePost($"{ApiSetup.Root}/rulebook-checks")]
    [Authorize(Access.Staff)]
    [EndpointSummary("Check a rulebook, and list its inputs")]
    public static IResult CheckRulebook(RulebookText request, ApiCall call)
    {
        var (_, file) = RulebookFile.ShippedOrText(request.Rulebook);
        return call.Answer(RulebookReports.Inputs(file.Rulebook));
    }
}
