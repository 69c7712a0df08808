using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Calculating;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Intake;
using IndexLedger.Ledger.Live;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace IndexLedger.Tests.Api;

public class RouteTests(TestPostgres postgres)
{
    private static readonly Role[] Anyone = [Role.Reader, Role.Operator, Role.Committee, Role.Admin];
    private static readonly Role[] Submitters = [Role.Client, Role.Operator, Role.Admin];
    private static readonly Role[] Staff = [Role.Operator, Role.Committee, Role.Admin];
    private static readonly Role[] Operators = [Role.Operator, Role.Admin];
    private static readonly Role[] Committee = [Role.Committee];
    private static readonly Role[] Admins = [Role.Admin];

    // In the order in which they are tried. JOB and HOOK stand for the ids that earlier ones gave.
    private static readonly (string Method, string Path, Role[] Allowed, string Holds, string? Body)[] Calls =
    [
        ("GET", "position", Anyone, "position", null),
        ("GET", "indices?on=2021-04-06", Anyone, "\"published_through\":\"2021-04-06\"", null),
        ("GET", "indices/p/levels?on=2021-04-06", Anyone, "\"price_return\":100,", null),
        ("GET", "indices/p/constituents", Anyone, "\"weight\":0.6,", null),
        ("GET", "indices/p/constituents?from=2021-04-08", Anyone, "\"date\":\"2021-04-09\",\"id\":\"B\"", null),
        ("GET", "levels?indices=p,s&on=2021-04-06", Anyone, "\"index\":\"p\",\"currency\":\"USD\"", null),
        ("GET", "indices/p/files?on=2021-04-09", Anyone, "p_2021-04-09_pro_forma.v1", null),
        ("GET", "indices/p/review?on=2021-04-01&all=true", Anyone, "\"outcome\":\"selected\"", null),
        ("GET", "indices/p/reviews", Anyone, "implemented", null),
        ("GET", "indices/p/divisors", Anyone, "The first divisor", null),
        ("GET", "indices/p/explain?security=A", Anyone, "raw weight", null),
        ("GET", "indices/p/intraday?on=2021-04-12&at=2021-04-12T13:00:00Z", Anyone, "\"level\":100,", null),
        ("GET", "live?indices=p", Anyone, "\"level\":101,", null),
        ("GET", "indices/p/live", Anyone, "\"status\":\"partial\"", null),
        ("GET", "indices/p/live/set-aside", Staff, "\"expected\":40", null),
        ("GET", "indices/p/live/replay", Staff, "\"agrees\":true", null),
        ("GET", "indices/p/files/levels?format=csv", Anyone, "p,2021-04-09,1,,USD,price_return,,100,100.00", null),
        ("GET", "indices/p/performance", Anyone, "Since base", null),
        ("GET", "indices/p/performance?benchmark=p", Anyone, "\"excess_return\":0,", null),
        ("GET", "indices/p/trace", Staff, "Recorded 2 closes for 2021-04-09", null),
        ("GET", "changes?since=0", Anyone, "the last of 6 new days", null),
        ("GET", "indices/p/rulebook", Anyone, "one_share_each", null),
        ("GET", "rulebooks", Anyone, "sp-500-momentum", null),
        ("GET", "rulebook-schema", Anyone, "dividend_yield", null),
        ("GET", "rulebooks/equal-weight", Anyone, "third friday", null),
        ("POST", "rulebook-checks", Staff, "closing prices", """{"rulebook": "extends: equal-weight"}"""),
        ("GET", "holds", Staff, "B moved", null),
        ("GET", "indices/p/doubts", Staff, "repeated_closes", null),
        ("GET", "alerts", Staff, "\"items\":[]", null),
        ("GET", "inbox", Staff, "junk.csv", null),
        ("POST", "inbox/1/settlements", Operators, "position", """{"accept": false, "reason": "not ours"}"""),
        ("POST", "choices", Operators, "Kept the ledger", """{"on": "2021-04-12", "id": "A", "take": "ours"}"""),
        ("POST", "indices/s/baskets", Submitters, "\"item\":2", "date,id,weight\n2021-05-03,A,1"),
        ("GET", "inbox/2", Staff, "the weight of A", null),
        ("GET", "baskets?name=b&on=2021-04-06", Staff, "\"shares\":7", null),
        ("GET", "indices/p/comparison?with=theirs", Staff, "\"theirs\":99,", null),
        (
            "POST",
            "indices/p/comparisons?breaks=true",
            Staff,
            "one_day_error",
            "date,level\n2021-04-06,99\n2021-04-07,100"
        ),
        ("POST", "indices/p/tie", Operators, "shows on Today", """{"series": "theirs"}"""),
        ("DELETE", "indices/p/tie?reason=done", Operators, "no longer tied", null),
        ("GET", "findings?from=2021-04-12&security=B", Staff, "\"kind\":\"jump\"", null),
        ("POST", "indices/p/releases", Operators, "a real move", """{"on": "2021-04-12", "reason": "a real move"}"""),
        (
            "POST",
            "indices",
            Operators,
            "\"id\":\"e\"",
            """{"id": "e", "rulebook": "equal-weight", "universe": "u", "base_date": "2021-04-01"}"""
        ),
        (
            "POST",
            "indices",
            Operators,
            "\"launch_date\":\"2021-04-05\",\"replaces\":true,\"first_review\":{",
            """
            {"id": "e", "rulebook": "equal-weight", "universe": "u", "base_date": "2021-04-01",
             "launch_date": "2021-04-05", "replace": true, "dry_run": true}
            """
        ),
        (
            "POST",
            "indices",
            Operators,
            "\"name\":\"Trial\"",
            """{"id": "t", "rulebook": "equal-weight", "universe": "u", "base_date": "2021-04-01", "name": "Trial"}"""
        ),
        ("POST", "indices/t/retirements", Operators, "\"result\":\"t\"", """{"reason": "a trial"}"""),
        ("POST", "imports?reason=wrong&name=fix.csv", Operators, "\"corrected\":1", "date,id,close\n2021-04-06,A,61"),
        (
            "POST",
            "imports?dryRun=true&date-format=dmy&map=close=Kurs&id=A",
            Operators,
            "day first",
            "date,Kurs\n06/04/2021,61"
        ),
        (
            "POST",
            "withdrawals",
            Operators,
            "\"first_date\":\"2021-04-06\"",
            """{"kind": "prices", "id": "A", "date": "2021-04-06", "reason": "none", "dry_run": true}"""
        ),
        ("GET", "securities?text=company b", Staff, "Company B", null),
        ("POST", "profiles", Operators, "bank", """{"name": "bank", "options": {"map": "close=Kurs", "id": "Z"}}"""),
        ("GET", "profiles", Staff, "--map close=Kurs", null),
        ("POST", "imports?profile=bank", Operators, "the profile bank", "date,Kurs\n2021-03-01,61"),
        ("DELETE", "profiles/bank", Operators, "bank", null),
        ("POST", "joins", Operators, "position", """{"id": "Z", "into": "B", "reason": "one", "dry_run": true}"""),
        ("GET", "cases?status=kept", Anyone, "\"items\":[]", null),
        ("POST", "cases/1/votes", Committee, "\"status\":\"kept\"", """{"approve": false, "reason": "too small"}"""),
        ("GET", "cases/1", Anyone, "\"corrected_price_return\":101", null),
        ("GET", "indices/p/notices", Anyone, "stay as published", null),
        ("POST", "cases/1/reopenings", Committee, "position", """{"reason": "a complaint"}"""),
        (
            "POST",
            "indices/p/proposals",
            Staff,
            "\"case\":2",
            """{"kind": "force_out", "on": "2021-05-03", "security": "B", "reason": "sanctions"}"""
        ),
        ("POST", "indices/p/records", Staff, "\"result\":1", """{"kind": "complaint", "text": "late file"}"""),
        ("GET", "records", Staff, "late file", null),
        ("POST", "rebuilds", Operators, "queued", ""),
        ("POST", "verifications", Staff, "queued", "{}"),
        ("POST", "publications", Operators, "queued", """{"indices": ["e"], "through": "2021-04-09"}"""),
        ("POST", "calculations", Operators, "queued", """{"indices": ["e"]}"""),
        ("GET", "jobs/JOB", Staff, "calculate", null),
        (
            "POST",
            "backtests",
            Staff,
            "queued",
            """{"rulebooks": ["equal-weight"], "universe": "u", "base_date": "2021-04-01", "benchmark": "p"}"""
        ),
        ("GET", "jobs/JOB", Staff, "\"variant\":\"equal-weight\"", null),
        ("GET", "backtests/JOB", Staff, "excess_return", null),
        ("GET", "backtests/JOB/levels?format=csv", Staff, "equal-weight,2021-04-01,100,100,100", null),
        ("GET", "backtests/JOB/doubts", Staff, "B moved", null),
        ("GET", "backtests/JOB/tear-sheet", Staff, "Returns by month", null),
        (
            "POST",
            "backtests?knownAt=POSITION",
            Staff,
            "queued",
            """{"rulebooks": ["equal-weight"], "universe": "u", "base_date": "2021-04-01"}"""
        ),
        ("GET", "jobs/JOB", Staff, "at position POSITION.", null),
        ("GET", "events?after=0&limit=5", Anyone, "level_published", null),
        ("GET", "audit/log?actor=the-committee", Staff, "too small", null),
        ("GET", "audit/checkpoint", Staff, "public_key", null),
        ("GET", "audit/bundle?index=p", Staff, "indexledger-signature:", null),
        ("POST", "users", Admins, "il_", """{"name": "fund-1", "role": "reader"}"""),
        ("GET", "users", Admins, "fund-1", null),
        (
            "POST",
            "licences",
            Admins,
            "levels of p",
            """{"kind": "user", "holder": "fund-1", "indices": ["p"], "levels_only": true}"""
        ),
        ("GET", "licences?index=p", Staff, "fund-1", null),
        ("POST", "licences/endings", Admins, "holds nothing", """{"kind": "user", "holder": "fund-1"}"""),
        ("DELETE", "users/fund-1", Admins, "fund-1", null),
        ("POST", "webhooks", Admins, "whsec_", """{"url": "http://127.0.0.1:PORT/hook"}"""),
        ("GET", "webhooks", Admins, "127.0.0.1", null),
        ("POST", "webhooks/HOOK/enablings", Admins, "position", ""),
        ("DELETE", "webhooks/HOOK", Admins, "position", null),
    ];

    [Fact]
    public async Task Every_route_has_an_access_rule_and_answers_just_the_roles_that_it_should()
    {
        await using var service = await StartAsync();
        await using var receiver = await Receiver.StartAsync();
        var routes = service
            .Host.Services.GetRequiredService<EndpointDataSource>()
            .Endpoints.OfType<RouteEndpoint>()
            .ToList();
        Assert.All(routes, route =>
            Assert.True(
                route.Metadata.GetMetadata<IAllowAnonymous>() is not null
                    || route.Metadata.GetMetadata<IAuthorizeData>()?.Policy is not null,
                route.RoutePattern.RawText
            )
        );
        Assert.Equal(
            ["assets/{name}", "health", "health/ready", "sign-in"],
            routes
                .Where(route => route.Metadata.GetMetadata<IAllowAnonymous>() is not null)
                .Select(route => route.RoutePattern.RawText?.TrimStart('/'))
                .Distinct()
                .Order()
        );

        var untried = routes.FindAll(route =>
            route.RoutePattern.RawText?.StartsWith("/api/", StringComparison.Ordinal) == true
        );
        var document = await ApiDocument.OfAsync(service);
        Dictionary<string, string> ids = new() { ["PORT"] = $"{new Uri(receiver.Url).Port}" };
        ids["POSITION"] = $"{await service.Ledger.PositionAsync()}";
        foreach (var (method, template, allowed, holds, sample) in Calls)
        {
            string path = Fill(template) ?? "";
            string what = $"{method} {path}";
            Assert.Equal((what, 401), (what, (await service.SendAsync(method, path, null, Fill(sample))).Status));
            foreach (var role in Enum.GetValues<Role>().Except(allowed))
            {
                Assert.Equal(
                    (what, role, 403),
                    (what, role, (await service.SendAsync(method, path, service.Keys[role], Fill(sample))).Status)
                );
            }

            var answer = await service.SendAsync(method, path, service.Keys[allowed[0]], Fill(sample));
            Assert.True(answer.Status is >= 200 and < 300, $"{what}: {answer.Body}");
            document.AssertDescribes(method, path, answer);
            AssertSays(answer.Body, Fill(holds) ?? holds);
            if (answer.Status == 202 && !path.EndsWith("baskets", StringComparison.Ordinal))
                ids["JOB"] = await FollowAsync(service, answer);
            if (what == "POST webhooks")
                ids["HOOK"] = answer.Json.GetProperty("result").GetProperty("id").ToString();
            if (template.StartsWith("imports", StringComparison.Ordinal))
            {
                await Wait.UntilAsync(
                    async () => (await service.Ledger.CasesAsync()).Count == 1,
                    "the queue opened a case"
                );
            }

            untried.RemoveAll(route =>
                route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods.Contains(method) == true
                && new Microsoft.AspNetCore.Routing.Template.TemplateMatcher(new(route.RoutePattern), []).TryMatch(
                    $"/api/v1/{path.Split('?')[0]}",
                    []
                )
            );
        }
        Assert.Empty(untried.Select(route => route.DisplayName));

        string? Fill(string? text) => ids.Aggregate(text, (filled, id) => filled?.Replace(id.Key, id.Value));
    }

    private static async Task<string> FollowAsync(TestService service, Answer accepted)
    {
        string location = accepted.Headers.Location.ToString();
        await Wait.UntilAsync(
            async () => (await service.GetAsync(location, Role.Operator)).Text("status") is "done" or "failed",
            "the job ended"
        );
        var job = await service.GetAsync(location, Role.Operator);
        Assert.True(job.Text("status") == "done", job.Body);
        return job.Text("id");
    }

    private async Task<TestService> StartAsync()
    {
        var service = await TestService.NewAsync(postgres);
        await service.Ledger.ImportAsync(
            new SmallMarket("2021-04-01", "2021-04-09").Stock("A", 60).Stock("B", 40).Facts
        );
        await service.Ledger.CreateAsync("p", SmallMarket.Rulebook("extends: price-weighted", "2021-04-01"));
        await service.Ledger.ImportAsync(
            FactSet.Of([new Close(Day("2021-04-12"), "A", 60), new Close(Day("2021-04-12"), "B", 80)])
        );
        using var metrics = new LedgerMetrics();
        using var markets = new Markets();
        await RunDailyHandler.Handle(
            new("p"),
            service.Ledger.Session.Ledger,
            markets,
            metrics,
            Microsoft.Extensions.Logging.Abstractions.NullLogger<RunDaily>.Instance,
            Cancellation
        );
        await service.Ledger.ImportAsync("time,id,price\n2021-04-12T14:00:00Z,A,61\n2021-04-12T14:00:00Z,B,400");
        await new LiveCalculator(service.Ledger.Session.Ledger, Assert.Fail).StepAsync(
            Instant.FromUtc(2021, 4, 12, 14, 0),
            Cancellation
        );
        await service.Ledger.CheckAsync("second", "date,id,close\n2021-04-12,A,61\n");
        await service.Ledger.Session.SendAsync<Recorded<int>>(
            new RefuseFiles("inbox", ["junk.csv"], "It is empty.", [])
        );
        await service.Ledger.ImportAsync("date,series,level\n2021-04-06,theirs,99");
        await service.Ledger.ImportAsync("date,basket,id,shares\n2021-04-01,b,B,7");
        await service.Ledger.CreateAsync("s", SmallMarket.Rulebook("extends: supplied", "2021-04-01", universe: "b"));
        var addClient = new AddUser(Actor.OperatingSystemUser("owner"), "the-client", Role.Client) { Indices = ["s"] };
        service.Keys[Role.Client] = (await service.Ledger.Session.SendAsync<Recorded<IssuedKey>>(addClient)).Result.Key;
        await service.StartAsync();
        return service;
    }
}
