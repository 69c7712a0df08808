using System.Net.Http.Headers;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Tests.Api;

public class FileNameTests(TestPostgres postgres)
{
    [Fact]
    public async Task A_file_that_a_late_fact_changes_comes_under_another_name()
    {
        await using var service = await TestService.NewAsync(postgres);
        var ledger = service.Ledger;
        await ledger.ImportAsync(new SmallMarket("2021-04-01", "2021-04-09").Stock("A", 60).Stock("B", 40).Facts);
        await ledger.CreateAsync("p", SmallMarket.Rulebook("extends: price-weighted", "2021-04-01"));
        await ledger.CalculateAsync();
        await service.StartAsync();
        Dictionary<string, string> contents = [];
        async Task<string> FetchAsync(string kind, string query = "")
        {
            var answer = await service.GetAsync($"indices/p/files/{kind}?format=csv&on=2021-04-09{query}");
            string name = ContentDispositionHeaderValue.Parse($"{answer.Headers.ContentDisposition}").FileName!;
            contents.TryAdd(name, answer.Body);
            Assert.Equal(contents[name], answer.Body);
            return name;
        }

        long published = await ledger.PositionAsync();
        Assert.Equal("p_2021-04-09_next_open.v1.csv", await FetchAsync("next_open"));
        Assert.Equal("p_2021-04-09_actions.v1.csv", await FetchAsync("actions"));
        Assert.Equal("p_2021-04-09_next_open.v1-rows-1-to-1.csv", await FetchAsync("next_open", "&limit=1"));

        await ledger.ImportAsync("ex_date,id,type,ratio\n2021-04-12,A,split,2");
        string revised = await FetchAsync("next_open");
        Assert.Matches(@"^p_2021-04-09_next_open\.v1-revised-[0-9a-f]{8}\.csv$", revised);
        Assert.Contains("-revised-", await FetchAsync("actions"));
        Assert.Equal("p_2021-04-09_levels.v1.csv", await FetchAsync("levels"));
        Assert.Equal("p_2021-04-09_constituents.v1.csv", await FetchAsync("constituents"));
        Assert.Equal("p_2021-04-09_next_open.v1.csv", await FetchAsync("next_open", $"&knownAt={published}"));

        await ledger.ImportAsync("ex_date,id,type,ratio\n2021-04-13,B,split,2");
        Assert.Equal(revised, await FetchAsync("next_open"));
        await FetchAsync("actions");
        await ledger.CorrectAsync(new SecurityDetail(Day("2021-04-01"), "A", "name", "Renamed"));
        Assert.Contains("-revised-", await FetchAsync("constituents"));
    }
}
