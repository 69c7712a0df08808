using IndexLedger.Engine;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Insights;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;
using Microsoft.AspNetCore.Authorization;
using Wolverine.Http;
using static IndexLedger.Api.ApiCall;

namespace IndexLedger.Api;

/// <param name="Rulebook">The name of a shipped rulebook, or YAML.</param>
public sealed record NewIndex(
    string Id,
    string Rulebook,
    string? Universe = null,
    DateOnly? BaseDate = null,
    decimal? BaseValue = null
);

public sealed record RulebookText(string Rulebook);

[Tags("Indices")]
public static class IndexEndpoints
{
    private const string One = $"{Access.ApiRoot}/indices/{{id}}";

    [
        WolverineGet($"{Access.ApiRoot}/indices"),
        Authorize(Access.Reader),
        EndpointSummary("The indices, with their levels on a day")
    ]
    public static Task<IResult> List(string? on, ApiCall call) => call.AnswerAsync(new IndexListQuery(Date(on)));

    [WolverinePost($"{Access.ApiRoot}/indices"), Authorize(Access.Operator), EndpointSummary("Define an index")]
    public static async Task<IResult> Create(NewIndex request, ApiCall call)
    {
        var (source, rulebook) = RulebookFile.ShippedOrText(request.Rulebook);
        var created = await call.SendAsync<Recorded<IndexReady>>(
            new CreateIndex(
                call.Actor,
                request.Id,
                source,
                rulebook.With(request.Universe, Date(request.BaseDate), request.BaseValue)
            )
        );
        return Results.Created($"{Access.ApiRoot}/indices/{request.Id}/levels", created);
    }

    [
        WolverineGet($"{One}/levels"),
        Authorize(Access.Reader),
        EndpointSummary("Price, total and net return, and the divisor, by day")
    ]
    public static Task<IResult> Levels(
        string id,
        string? on,
        string? from,
        string? to,
        string? currency,
        ApiCall call
    ) => call.AnswerAsync(new LevelsQuery(id, Date(on ?? from), Date(on ?? to), currency));

    [
        WolverineGet($"{One}/constituents"),
        Authorize(Access.Reader),
        EndpointSummary("The basket behind a day's close, or for the next open")
    ]
    public static Task<IResult> Constituents(string id, string? on, string? nextOpen, ApiCall call) =>
        call.AnswerAsync(id, on, day => new ConstituentsQuery(id, day, Flag(nextOpen)));

    [
        WolverineGet($"{One}/review"),
        Authorize(Access.Reader),
        EndpointSummary("The review implemented at a day's close; before then, its pro forma")
    ]
    public static Task<IResult> Review(string id, string? on, string? all, ApiCall call) =>
        call.AnswerAsync(id, on, day => new ReviewQuery(id, day, Flag(all)));

    [WolverineGet($"{One}/reviews"), Authorize(Access.Reader), EndpointSummary("Every review held by a day")]
    public static Task<IResult> Reviews(string id, string? on, ApiCall call) =>
        call.AnswerAsync(new ReviewsQuery(id, Date(on)));

    [
        WolverineGet($"{One}/divisors"),
        Authorize(Access.Reader),
        EndpointSummary("Every change of the divisor, with its cause")
    ]
    public static Task<IResult> Divisors(string id, string? on, string? from, string? to, ApiCall call) =>
        call.AnswerAsync(new DivisorsQuery(id, Date(on ?? from), Date(on ?? to)));

    [
        WolverineGet($"{One}/explain"),
        Authorize(Access.Reader),
        EndpointSummary("Why the level moved; or why a security is in or out")
    ]
    public static Task<IResult> Explain(string id, string? on, string? security, ApiCall call) =>
        call.AnswerAsync(id, on, day =>
            security is null ? new ExplainDayQuery(id, day) : new ExplainSecurityQuery(id, day, security)
        );

    [
        WolverineGet($"{One}/performance"),
        Authorize(Access.Reader),
        EndpointSummary("Return, volatility, drawdown and turnover over the periods that end on a day")
    ]
    public static Task<IResult> Performance(string id, string? on, ApiCall call) =>
        call.AnswerAsync(id, on, day => new PerformanceQuery(id, day));

    [WolverineGet($"{One}/trace"), Authorize(Access.Staff), EndpointSummary("The events that made a day's level")]
    public static Task<IResult> Trace(string id, string? on, ApiCall call) =>
        call.AnswerAsync(id, on, day => new TraceQuery(id, day));

    [
        WolverineGet($"{Access.ApiRoot}/changes"),
        Authorize(Access.Reader),
        EndpointSummary("How published levels differ from those at an earlier position")
    ]
    public static Task<IResult> Changes(string? since, string? index, ApiCall call) =>
        call.AnswerAsync(
            new ChangesQuery(
                Parse(since, KnownAt.Parse) ?? throw new UsageException("Give since: a position or an instant."),
                index
            )
        );

    [
        WolverineGet($"{One}/notices"),
        Authorize(Access.Reader),
        EndpointSummary("Notices, restatements and announced rulings")
    ]
    public static Task<IResult> Notices(string id, string? on, string? from, string? to, ApiCall call) =>
        call.AnswerAsync(new NoticesQuery(id, Date(on ?? from), Date(on ?? to)));

    [
        WolverineGet($"{One}/intraday"),
        Authorize(Access.Reader),
        EndpointSummary("The indicative level from ticks, with the day's high and low")
    ]
    public static Task<IResult> Intraday(string id, string? on, string? at, string? all, ApiCall call) =>
        call.AnswerAsync(
            new IntradayQuery(
                id,
                Date(on),
                Parse<Instant?>(at, text => KnownAt.Moment(text))
                    ?? (on is null ? SystemClock.Instance.GetCurrentInstant() : null),
                Flag(all)
            )
        );

    [
        WolverineGet($"{One}/files/{{kind}}"),
        Authorize(Access.Reader),
        EndpointSummary("A subscriber file: levels, constituents, next_open, pro_forma, actions or notices")
    ]
    public static Task<IResult> File(string id, string kind, string? on, ApiCall call) =>
        call.AnswerAsync(id, on, day => new SubscriberFile(id, day, Parse(kind, Words.Choose<FileKind>)));

    [
        WolverineGet($"{One}/rulebook"),
        Authorize(Access.Reader),
        EndpointSummary("The rulebook in force on a day, as YAML")
    ]
    public static async Task<IResult> Rulebook(string id, string? on, ApiCall call) =>
        Results.Text(await (await call.ReadAsync()).RulebookAsync(id, Date(on)), "application/yaml");

    [WolverineGet($"{Access.ApiRoot}/rulebooks"), Authorize(Access.Reader), EndpointSummary("The shipped rulebooks")]
    public static IResult Shipped(ApiCall call) => call.Render(RulebookReports.Shipped());

    [
        WolverineGet($"{Access.ApiRoot}/rulebooks/{{name}}"),
        Authorize(Access.Reader),
        EndpointSummary("A shipped rulebook in full, with its inputs, as YAML")
    ]
    public static IResult ShippedOne(string name) =>
        RulebookFile.ShippedNames.Contains(name)
            ? Results.Text(RulebookReports.Annotated(RulebookFile.Shipped(name)), "application/yaml")
            : throw new NotFoundException($"There is no shipped rulebook '{name}'.");

    [
        WolverinePost($"{Access.ApiRoot}/rulebook-checks"),
        Authorize(Access.Staff),
        EndpointSummary("Check a rulebook, and list its inputs")
    ]
    public static IResult Check(RulebookText request, ApiCall call) =>
        call.Render(RulebookReports.Inputs(RulebookFile.ShippedOrText(request.Rulebook).File.Rulebook));
}
