using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Tests.Api;

/// <summary>Two ledgers that differ only in what is under embargo look the same to a reader, positions aside.</summary>
[Trait("Suite", "Soak")]
public class EmbargoTests(TestPostgres postgres)
{
    private static readonly string[] Queries =
    [
        "",
        "?security=A",
        "?security=NEW",
        $"?on={SecretLedger.ComingReview}&all=true",
        $"?on={SecretLedger.CorrectedDay}",
        "?benchmark=e",
        "?since=0",
        "?after=0",
    ];

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public async Task A_reader_cannot_tell_two_ledgers_apart(int seed)
    {
        var one = await SeeAsync(seed, secretSeed: 10 * seed);
        var other = await SeeAsync(seed, secretSeed: (10 * seed) + 1);
        Assert.NotEqual(one["staff"], other["staff"]);
        one.Remove("staff");
        other.Remove("staff");
        EveryRoute.AssertAlike(one, other);
        Assert.Contains(one.Keys, key => key.Contains("pro_forma.v1"));
        Assert.InRange(one.Values.Count(answer => answer.StartsWith("200", StringComparison.Ordinal)), 150, 1000);
    }

    private async Task<Dictionary<string, string>> SeeAsync(int seed, int secretSeed)
    {
        await using var receiver = await Receiver.StartAsync();
        await using var service = await TestService.NewAsync(postgres);
        var ledger = service.Ledger;
        await ledger.Session.SendAsync<object>(
            new AddWebhook(Actor.OperatingSystemUser("owner"), $"{receiver.Url}/hook")
        );
        await new SecretLedger(ledger, new Random(seed), new Random(secretSeed), service.Folder["files"]).FillAsync(
            approvesAll: secretSeed % 2 == 0
        );
        await service.StartAsync();

        var seen = await EveryRoute.GetAsync(service, service.Keys[Role.Reader], ["e", "child"], Queries);
        seen["staff"] = (await service.GetAsync("cases?format=csv", Role.Operator)).Body;
        foreach (string path in Directory.GetFiles(service.Folder["files"], "*.csv", SearchOption.AllDirectories))
            seen[Path.GetFileName(path)] = await File.ReadAllTextAsync(path, Cancellation);

        string Heard() =>
            string.Concat(receiver.Requests.Select(request => request.Body).Order(StringComparer.Ordinal));
        await Wait.UntilAsync(() => Heard().Contains(SecretLedger.LastDay), "the webhook heard of the last day");
        seen["webhook"] = Heard();
        return seen;
    }
}
