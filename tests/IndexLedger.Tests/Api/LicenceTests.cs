using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Tests.Api;

public class LicenceTests(TestPostgres postgres)
{
    [Fact]
    public async Task A_grant_and_its_end_take_effect_at_once_and_no_earlier_position_undoes_them()
    {
        await using var service = await StartAsync();
        string key = await AddAsync(service, """{"name": "Fund", "role": "reader", "indices": ["p"]}""");
        Assert.Equal(["p"], await IndicesAsync(service, key));
        Assert.Equal(["fee", "p"], await IndicesAsync(service, service.Keys[Role.Reader]));

        await service.PostAsync("licences", """{"kind": "user", "holder": "fund", "indices": ["fee"]}""", Role.Admin);
        long whenHeld = await service.Ledger.PositionAsync();
        Assert.Equal(200, (await service.SendAsync("GET", "indices/fee/explain", key)).Status);
        var ended = await service.PostAsync(
            "licences/endings",
            """{"kind": "user", "holder": "Fund", "indices": ["p"]}""",
            Role.Admin
        );

        AssertSays(ended.Body, "the user Fund holds the levels and constituents of fee.");
        Assert.Equal(["fee"], await IndicesAsync(service, key, $"?knownAt={whenHeld}"));
        AssertSays((await service.SendAsync("GET", "indices/fee/explain", key)).Body, "does not cover");
        Assert.DoesNotContain("/indices/p", (await service.SendAsync("GET", "/indices/fee", key)).Body);
    }

    [Fact]
    public async Task Staff_list_who_held_what_and_a_name_that_is_added_again_starts_afresh()
    {
        await using var service = await StartAsync();
        var today = SystemClock.Instance.GetCurrentInstant().InUtc().Date;
        await AddAsync(
            service,
            $$"""{"name": "fund", "role": "reader", "levels_only": true, "until": "{{today.PlusDays(3):R}}"}"""
        );
        Assert.Equal(
            ["fund * levels", "the-reader * constituents"],
            await HeldAsync(service, $"on={today.PlusDays(3):R}")
        );
        Assert.Equal(["the-reader * constituents"], await HeldAsync(service, $"on={today.PlusDays(4):R}"));
        Assert.Empty(await HeldAsync(service, $"on={today.PlusDays(-1):R}"));

        await service.SendAsync("DELETE", "users/fund", service.Keys[Role.Admin]);
        Assert.Equal(["the-reader * constituents"], await HeldAsync(service, "index=p"));
        Assert.Contains("fund * levels", await HeldAsync(service, $"on={today:R}"));

        string key = await AddAsync(service, """{"name": "fund", "role": "reader"}""");
        Assert.Equal(200, (await service.SendAsync("GET", "indices/p/constituents", key)).Status);
    }

    [Fact]
    public async Task A_sign_on_claim_limits_a_reader_and_one_that_is_missing_ended_or_wrong_gives_nothing()
    {
        await using var provider = await IdentityProvider.StartAsync();
        await using var service = await StartAsync(provider.Options with { LicenceClaim = "indices" });
        string Token(params string[] grants) => provider.Token("fund", ["reader"], claims: ("indices", grants));

        Assert.Equal(["p"], await IndicesAsync(service, Token("p:levels:2099-01-01", "fee:2020-01-01")));
        Assert.Equal(404, (await service.SendAsync("GET", "indices/p/constituents", Token("p:levels"))).Status);
        Assert.Equal(["fee", "p"], await IndicesAsync(service, Token("*")));
        Assert.Empty(await IndicesAsync(service, provider.Token("fund", ["reader"])));
        Assert.Equal(["fee", "p"], await IndicesAsync(service, provider.Token("clerk", ["operator"])));
        var misspelt = await service.SendAsync("GET", "indices", Token("p:level"));
        Assert.Equal(403, misspelt.Status);
        AssertSays(misspelt.Text("detail"), "'p:level' is not a grant");
    }

    [Fact]
    public async Task A_wrong_grant_is_refused_and_records_nothing()
    {
        await using var service = await StartAsync();
        (string Route, string Body, string Cause)[] wrong =
        [
            ("users", """{"name": "x", "role": "reader", "indices": ["P"]}""", "no index 'P'"),
            ("users", """{"name": "x", "role": "reader", "indices": []}""", "indices is empty"),
            ("users", """{"name": "x", "role": "reader", "until": "2020-01-01"}""", "has passed"),
            ("users", """{"name": "x", "role": "operator", "levels_only": true}""", "Only a reader"),
            ("webhooks", """{"url": "http://127.0.0.1:1/", "alerts": true, "indices": ["p"]}""", "for staff"),
            ("licences", """{"kind": "user", "holder": "the-admin"}""", "not a reader"),
            ("licences", """{"kind": "webhook", "holder": "1"}""", "no webhook"),
            ("licences", """{"kind": "folder", "holder": "../up"}""", "A folder's name"),
            ("licences/endings", """{"kind": "folder", "holder": "none"}""", "no folder"),
            ("licences/endings", """{"kind": "user", "holder": "the-reader", "indices": ["p"]}""", "Nothing would end"),
        ];
        long before = await service.Ledger.PositionAsync();

        foreach (var (route, body, cause) in wrong)
            AssertSays((await service.PostAsync(route, body, Role.Admin)).Text("detail"), cause);

        Assert.Equal(before, await service.Ledger.PositionAsync());
    }

    [Fact]
    public async Task A_folder_whose_licence_grows_gets_the_latest_constituents()
    {
        await using var service = await StartAsync();
        string day = Path.Combine(service.Folder["folders"], "bank", "p", "2021-04-09");
        await service.PostAsync(
            "licences",
            """{"kind": "folder", "holder": "bank", "levels_only": true}""",
            Role.Admin
        );
        await Wait.UntilAsync(() => File.Exists(Path.Combine(day, "..", ".position")), "the levels are written");
        Assert.Equal(2, Directory.GetFiles(day, "*.csv").Length);

        await service.PostAsync("licences", """{"kind": "folder", "holder": "bank"}""", Role.Admin);

        await Wait.UntilAsync(() => Directory.GetFiles(day, "*.csv").Length == 6, "all six files are written");
    }

    [Fact]
    public async Task An_impact_that_a_reader_may_not_see_is_blank_and_not_zero()
    {
        await using var service = await StartAsync();
        await service.Ledger.ProposeAsync("p", new Cessation(Day("2021-05-03")));
        await service.Ledger.ApproveAllAsync();

        AssertSays((await service.GetAsync("cases")).Body, "\"max_impact_bp\":null");
    }

    private static async Task<string> AddAsync(TestService service, string user)
    {
        var added = await service.PostAsync("users", user, Role.Admin);
        return added.Json.GetProperty("result").GetProperty("key").ToString();
    }

    private static async Task<IEnumerable<string>> IndicesAsync(TestService service, string key, string query = "")
    {
        var answer = await service.SendAsync("GET", $"indices{query}", key);
        return answer.Json.GetProperty("items").EnumerateArray().Select(item => $"{item.GetProperty("id")}");
    }

    private static async Task<IEnumerable<string>> HeldAsync(TestService service, string query)
    {
        var answer = await service.GetAsync($"licences?format=csv&{query}", Role.Operator);
        return Csv.Parse(answer.Body).Select(row => $"{row["holder"]} {row["index"]} {row["content"]}");
    }

    private async Task<TestService> StartAsync(OidcOptions? oidc = null)
    {
        var service = await TestService.NewAsync(postgres);
        var ledger = service.Ledger;
        await ledger.ImportAsync(new SmallMarket("2021-04-01", "2021-04-09").Stock("A", 60).Stock("B", 40).Facts);
        await ledger.CreateAsync("p", SmallMarket.Rulebook("extends: price-weighted", "2021-04-01"));
        await ledger.CreateAsync(
            "fee",
            RulebookFile.Parse("{underlying: p, derived: {type: decrement, fee: 2%}}", "fee")
        );
        await ledger.CalculateAsync();
        await service.StartAsync(options => options with { Oidc = oidc, Folders = service.Folder["folders"] });
        return service;
    }
}
