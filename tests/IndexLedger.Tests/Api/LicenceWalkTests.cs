using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Ledger.Licensing;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Tests.Api;

/// <summary>
/// Two ledgers that differ only in what is not licensed look the same on every route, page, feed and file.
/// </summary>
public class LicenceWalkTests(TestPostgres postgres)
{
    private const string LastDay = "2021-04-09";

    private static readonly Actor Owner = Actor.OperatingSystemUser("owner");
    private static readonly Grant[] Grants = [new("full", Content.Constituents), new("bare", Content.Levels)];

    private static readonly string[] Queries =
    [
        "",
        "?security=OUT",
        "?id=OUT",
        "?id=Company",
        "?why=OUT",
        "?on=2021-04-01&all=true",
        "?on=2021-04-07",
        "?benchmark=maybe",
        "?index=maybe",
        "?indices=full,maybe",
        "?from=2021-04-01",
        "?since=0",
    ];

    [Fact]
    public async Task A_licensed_reader_cannot_tell_two_ledgers_apart()
    {
        var one = await SeeAsync(secret: 1);
        var other = await SeeAsync(secret: 2);

        EveryRoute.AssertAlike(one, other);
        AssertSays(one["/api/v1/indices/full/constituents"], "Company A");
        AssertSays(one["/api/v1/indices/bare/levels"], "restated under case");
        AssertSays(one["/api/v1/indices/bare/constituents"], "404", "its levels alone");
        AssertSays(one["/api/v1/indices/maybe/levels"], "404", "Valid choices: bare, full.");
        AssertSays(one["/api/v1/cases"], "the close of A on 2021-04-06 changes");
        AssertSays(one["/indices/bare"], "200", "Return and risk");
        AssertSays(one["/indices/bare/live"], "200");
        AssertSays(one["webhook"], "bare is restated");
        Assert.Contains($"full_{LastDay}_constituents.v1.csv", one.Keys);
        Assert.Contains($"bare_{LastDay}_levels.v1.csv", one.Keys);
    }

    /// <summary>The index "maybe" exists in one ledger alone, and "bare" holds other names in each.</summary>
    private static async Task FillAsync(TestLedger ledger, int secret)
    {
        string hiddenName = $"P{secret}";
        var market = new SmallMarket("2021-04-01", LastDay)
            .Stock("A", 60)
            .Stock("B", 40)
            .Stock("OUT", secret)
            .Detail("OUT", "name", $"Company {secret}")
            .Action("2021-04-07", "OUT", ActionType.Dividend, amount: secret / 10m)
            .Stock(hiddenName, 30, member: false)
            .Stock("Q", 20, member: false)
            .Add(new MemberAdded(Day("2021-04-01"), "v", hiddenName), new MemberAdded(Day("2021-04-01"), "v", "Q"))
            .Action("2021-04-07", hiddenName, ActionType.Dividend, amount: 1)
            .Action("2021-04-08", hiddenName, ActionType.SpecialDividend, amount: 2)
            .Action("2021-04-13", hiddenName, ActionType.Split, ratio: 2);
        await ledger.ImportAsync(market.Facts);
        await ledger.CreateAsync(
            "full",
            SmallMarket.Rulebook(
                "{extends: equal-weight, score: [rank: {by: float_cap}], select: [top: {count: 2}]}",
                "2021-04-01"
            )
        );
        await ledger.CreateAsync("bare", SmallMarket.Rulebook("extends: price-weighted", "2021-04-01", "v"));
        await ledger.CreateAsync(
            secret == 1 ? "maybe" : "other",
            SmallMarket.Rulebook("extends: price-weighted", "2021-04-01")
        );
    }

    private static async Task PublishAndCorrectAsync(TestLedger ledger, int secret)
    {
        // Indices that are calculated together publish in no fixed order.
        foreach (string id in new[] { "full", "bare" })
            await ledger.Session.SendAsync<Calculated>(new CalculateIndices(TestLedger.Operator, [id]));
        await ledger.CalculateAsync();
        var day = Day("2021-04-06");
        Fact[] corrected =
        [
            new Close(day, "A", 63),
            new Close(day, $"P{secret}", 33),
            new Close(day, "OUT", 5 + secret),
        ];
        await ledger.ImportAsync(FactSet.Of(corrected), reason: $"secret {secret}");
        await ledger.ProposeAsync("bare", new Forcing(Day("2021-05-03"), $"P{secret}", In: false));
        await ledger.ApproveAllAsync();
    }

    private async Task<Dictionary<string, string>> SeeAsync(int secret)
    {
        await using var receiver = await Receiver.StartAsync();
        await using var service = await TestService.NewAsync(postgres);
        var session = service.Ledger.Session;
        await FillAsync(service.Ledger, secret);
        await session.SendAsync<object>(new AddWebhook(Owner, $"{receiver.Url}/hook") { Grants = Grants });
        await session.SendAsync<object>(new GrantLicence(Owner, new Holder(HolderKind.User, "the-reader"), Grants));
        foreach (string folder in new[] { "blocked", "fund" })
            await session.SendAsync<object>(new GrantLicence(Owner, new Holder(HolderKind.Folder, folder), Grants));
        await PublishAndCorrectAsync(service.Ledger, secret);
        string folders = service.Folder["folders"];
        // A file stands where the first folder should, and the second is written all the same.
        await File.WriteAllTextAsync(
            Path.Combine(Directory.CreateDirectory(folders).FullName, "blocked"),
            "",
            Cancellation
        );
        await service.StartAsync(options => options with { Folders = folders });

        var seen = await EveryRoute.GetAsync(service, service.Keys[Role.Reader], ["full", "bare", "maybe"], Queries);
        await Wait.UntilAsync(() => File.Exists($"{folders}/fund/full/.position"), "the folder is written");
        foreach (string path in Directory.GetFiles(folders, "*.csv", SearchOption.AllDirectories))
            seen[Path.GetFileName(path)] = await File.ReadAllTextAsync(path, Cancellation);
        await Wait.UntilAsync(() => !receiver.Requests.IsEmpty, "the webhook heard");
        seen["webhook"] = receiver.Requests.Single().Body;
        return seen;
    }
}
