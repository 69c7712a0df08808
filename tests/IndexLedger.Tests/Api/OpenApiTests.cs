using System.Text.Json;
using IndexLedger.Api;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;
using IndexLedger.Tests.Release;

namespace IndexLedger.Tests.Api;

public class OpenApiTests(TestPostgres postgres)
{
    [Fact]
    public async Task Every_operation_has_described_parameters_and_examples_that_fit_its_schemas()
    {
        await using var service = await TestService.NewAsync(postgres);
        await service.StartAsync();
        var document = await ApiDocument.OfAsync(service);

        Assert.Equal(ApiManual.Operations.Count, document.Operations.Count());
        foreach (var (name, operation) in document.Operations)
        {
            Assert.All(operation["parameters"]?.AsArray() ?? [], parameter =>
                Assert.NotEqual((name, ""), (name, $"{parameter?["description"]}"))
            );
            var success = ApiDocument.Entries(operation["responses"]).First().Value;
            var body = ApiDocument.Entries(operation["requestBody"]?["content"]).TakeLast(1);
            foreach (var (_, content) in ApiDocument.Entries(success["content"]).Take(1).Concat(body))
            {
                Assert.True(content["example"] is not null, $"{name} has no example.");
                document.AssertValid(
                    name,
                    content["schema"] ?? false,
                    JsonSerializer.SerializeToElement(content["example"])
                );
            }
        }
    }

    [Fact]
    public async Task Answers_fit_their_schemas_through_reviews_cases_and_proposals()
    {
        await using var service = await TestService.NewAsync(postgres);
        await SampleLedger.WriteAsync(service.Ledger);
        await service.StartAsync();
        var document = await ApiDocument.OfAsync(service);
        string[] queries =
        [
            "",
            "?on=2021-06-18&all=true",
            "?on=2021-05-28",
            "?on=2021-06-09",
            "?security=D",
            "?since=0",
            "?with=fee",
            "?with=equal&on=2021-06-25",
        ];

        var answers = await EveryRoute.AskAsync(
            service,
            service.Keys[Role.Admin],
            ["equal", "fee", "client"],
            queries,
            below: "/api/"
        );

        foreach (var (address, answer) in answers.Where(each => each.Answer.Status != 404))
            document.AssertDescribes("GET", address, answer);
        Assert.InRange(answers.Count(each => each.Answer.Status == 200), 150, int.MaxValue);
    }

    [Fact]
    public async Task A_period_and_several_indices_give_the_rows_of_each_alone_and_a_listed_file_is_there()
    {
        await using var service = await TestService.NewAsync(postgres);
        await SampleLedger.WriteAsync(service.Ledger);
        await service.StartAsync();
        async Task<string[]> LinesAsync(string address) =>
            (await service.GetAsync($"{address}&format=csv")).Body.TrimEnd().Split('\n')[1..];

        List<string> byDay = [];
        foreach (var day in await LinesAsync("indices/equal/levels?from=2021-05-27&to=2021-06-03"))
        {
            byDay.AddRange(
                (await LinesAsync($"indices/equal/constituents?on={day[..10]}")).Select(line => $"{day[..10]},{line}")
            );
        }
        Assert.Equal(byDay, await LinesAsync("indices/equal/constituents?from=2021-05-27&to=2021-06-03"));

        List<string> byIndex = [];
        foreach (string id in new[] { "fee", "equal" })
        {
            byIndex.AddRange(
                (await LinesAsync($"indices/{id}/levels?currency=EUR")).Select(line => $"{id},EUR,{line}")
            );
        }
        Assert.Equal(byIndex, await LinesAsync("levels?indices=fee,equal&currency=EUR"));

        var files = Csv.Parse(
            (await service.GetAsync("indices/equal/files?from=2021-05-28&to=2021-06-02&format=csv")).Body
        );
        Assert.Equal(3 * Enum.GetValues<FileKind>().Length, files.Count);
        var view = await service.Ledger.ViewAsync();
        var days = await view.ListAsync(StreamRange.Under(Streams.Days("equal")));
        var versions = days.FindAll(recorded => recorded.Data is LevelPublished or LevelRetracted);
        foreach (var file in files)
        {
            var published = versions.Last(recorded => ((Determination)recorded.Data).Date == Day(file["date"]));
            string then = $"{file["url"]}&asReader=true&knownAt={published.Stamp.Commit}";
            var firstIssue = await service.GetAsync(then, Role.Operator);
            Assert.True(firstIssue.Status == 200, firstIssue.Body);
            var fetched = await service.GetAsync(file["url"]);
            string ending = fetched.Body == firstIssue.Body ? ".csv" : "-revised-";
            AssertSays($"{fetched.Headers.ContentDisposition}", $"filename={file["name"]}{ending}");
        }
    }
}
