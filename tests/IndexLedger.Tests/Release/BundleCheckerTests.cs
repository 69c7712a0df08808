using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace IndexLedger.Tests.Release;

/// <summary>
/// The checker in tools/check-bundle and the forger here are both written from docs/bundle-format.md alone. A forgery
/// is hashed and signed again, so only the page's rules can expose it.
/// </summary>
public sealed class BundleCheckerTests(TestPostgres postgres) : IDisposable
{
    private const string WholeLedger = "format-2.zip";
    private const string OneIndex = "engine-1.one-index.zip";

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> FrozenBundles =>
        [.. Directory.GetFiles(Snapshot.PathOf(""), "*.zip").Select(path => Path.GetFileName(path))];

    private string Forged => Path.Combine(folder.Path, "forged.zip");

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(FrozenBundles))]
    public async Task A_frozen_bundle_passes(string name) => await AssertPassesAsync(Snapshot.PathOf(name));

    [Fact]
    public async Task A_bundle_signed_again_passes_only_as_the_forgers()
    {
        string forger = new Forger(WholeLedger).Sign(Forged);

        await AssertPassesAsync(Forged, "--signer", forger);
        await new InProcess().RunAsync("verify", Forged);
        var (code, output) = await CheckAsync(Snapshot.PathOf(WholeLedger), "--signer", forger);
        Assert.Equal(1, code);
        Assert.Contains($"the signer is not {forger}", output);
    }

    [Fact]
    public async Task A_replaced_index_is_checked_by_its_new_rulebook()
    {
        using var ledger = await FileLedger.NewAsync(postgres);
        await ledger.ImportAsync(
            "date,id,close\n2024-04-01,A,30\n2024-04-02,A,33\n\nuniverse,id,added\nu,A,2024-01-02"
        );
        string[] trial = ["--rulebook", "equal-weight", "--universe", "u", "--base-date", "2024-04-01"];
        foreach (string id in new[] { "x", "gone" })
        {
            await ledger.Cli.RunAsync(["index", "create", id, .. trial, "--base-value", "7"]);
            await ledger.Cli.RunAsync("index", "retire", id);
        }
        await ledger.PublishAsync();

        string[][] scopes =
        [
            [],
            ["--index", "x"],
        ];
        foreach (string[] scope in scopes)
        {
            string bundle = folder[$"bundle-{scope.Length}.zip"];
            await ledger.Cli.RunAsync([
                "audit",
                "export",
                "--out",
                bundle,
                "--signing-key",
                folder["key.pem"],
                .. scope,
            ]);
            await AssertPassesAsync(bundle);
            await new InProcess().RunAsync("verify", bundle);
        }
    }

    [Fact]
    public async Task A_retirement_after_a_published_day_fails()
    {
        var forger = new Forger(WholeLedger);
        forger.OfType("ruling_adopted").Last()["stamp"]!["type"] = "index_retired";

        await AssertFailsAsync(forger, "it retires an index that had published");
    }

    [Fact]
    public async Task A_wrong_level_fails_with_its_position_index_and_day()
    {
        var forger = new Forger(WholeLedger);
        var level = forger.LastLevelWithMarks();
        ScaleLevels(level, 1.0001);

        var stamp = level["stamp"]!;
        string index = $"{stamp["stream"]}".Split('/')[1];
        string place = $"position {stamp["position"]}, index {index}, day {level["data"]!["date"]}";
        await AssertFailsAsync(forger, $"{place}: the price return is");
    }

    [Fact]
    public async Task A_wrong_price_fails_though_the_level_fits_it()
    {
        var forger = new Forger(WholeLedger);
        var level = forger.LastLevelWithMarks();
        var marks = level["data"]!["marks"]!;
        var prices = $"{marks["prices"]}".Split(' ').Select(price => double.Parse(price, CultureInfo.InvariantCulture));
        marks["prices"] = string.Join(' ', prices.Select(price => price * 2));
        ScaleLevels(level, 2);

        await AssertFailsAsync(forger, "the price of");
    }

    [Theory]
    [InlineData("equal", false, "before the open, the level is")]
    [InlineData("equal", true, "after the close, the level is")]
    [InlineData("client", false, "the first divisor is 0.4995, and should be 0.999")]
    public async Task A_divisor_change_that_moves_the_level_fails(string index, bool afterClose, string cause)
    {
        var forger = new Forger(WholeLedger);
        var change = forger
            .OfType("divisor_changed")
            .Last(e => (bool)e["data"]!["after_close"]! == afterClose && $"{e["stamp"]!["stream"]}".Contains(index));
        Scale(change["data"]!["after"]!, 0.5);
        var nextLevel = forger.OfType("level_published").First(e => PositionOf(e) > PositionOf(change));
        Scale(nextLevel["data"]!["divisor"]!, 0.5);
        ScaleLevels(nextLevel, 2);

        await AssertFailsAsync(forger, cause);
    }

    [Theory]
    [InlineData("rejection", "restated with no approving vote")]
    [InlineData("raiser", "0 of 1 votes by persons who did not raise it")]
    public async Task A_restatement_with_no_valid_vote_fails(string forgery, string cause) =>
        await AssertFailsAsync(WithVote(forgery), cause);

    [Theory]
    [InlineData("rejection")]
    [InlineData("raiser")]
    public async Task The_product_refuses_a_restatement_with_no_valid_vote_too(string forgery)
    {
        WithVote(forgery).Sign(Forged);

        Assert.Equal(1, (await new InProcess().TryAsync("verify", Forged)).Code);
    }

    [Fact]
    public async Task A_restatement_by_policy_passes_only_within_its_limit()
    {
        RestatedByPolicy(limit: "1_000_000").Sign(Forged);
        await AssertPassesAsync(Forged);

        await AssertFailsAsync(RestatedByPolicy(limit: "1e-2"), "above its limit of 0.01 bp");
    }

    [Theory]
    [InlineData(WholeLedger, "user_added", "users is withheld, and may not be")]
    [InlineData(OneIndex, "level_published", "days/plain/2024-04 is withheld, and may not be")]
    [InlineData(OneIndex, "prices_recorded", "it needs a payload of facts/prices, which is withheld")]
    public async Task Withholding_what_must_be_shown_fails(string bundle, string type, string cause)
    {
        var forger = new Forger(bundle);
        Forger.Withhold(forger.OfType(type).Last());

        await AssertFailsAsync(forger, cause);
    }

    [Fact]
    public async Task A_broken_chain_fails_under_a_good_signature()
    {
        var forger = new Forger(WholeLedger);
        var vote = forger.DecidingVote();
        vote["data"]!["reason"] = "another reason";
        forger.Sign(Forged, hashAgain: false);

        await AssertFailsAsync(Forged, $"position {PositionOf(vote)}", "the chain is broken");
    }

    [Fact]
    public async Task A_changed_byte_or_a_file_cut_short_fails()
    {
        byte[] bytes = await File.ReadAllBytesAsync(Snapshot.PathOf(WholeLedger), Cancellation);
        bytes[bytes.Length / 2] ^= 1;
        await File.WriteAllBytesAsync(Forged, bytes, Cancellation);
        await AssertFailsAsync(Forged, "the signature does not match");

        await File.WriteAllBytesAsync(Forged, bytes[..^1], Cancellation);
        await AssertFailsAsync(Forged, "it is no bundle, or is cut short");
    }

    [Fact]
    public async Task Wrong_usage_exits_with_2() => Assert.Equal(2, (await CheckAsync("a.zip", "--signer")).Code);

    [Fact]
    public void The_checker_uses_nothing_but_the_base_class_library()
    {
        string source = File.ReadAllText(Path.Combine(SharedData.Repository, "tools/check-bundle/check-bundle.cs"));

        Assert.DoesNotContain("IndexLedger", source);
        Assert.DoesNotMatch("(?m)^#:(?!property )", source);
        Assert.DoesNotMatch(@"(?m)^using (?!System\.|static System\.|static Report;)", source);
    }

    private static Forger WithVote(string forgery)
    {
        var forger = new Forger(WholeLedger);
        var vote = forger.DecidingVote();
        if (forgery == "rejection")
            vote["data"]!["approves"] = false;
        else
            vote["stamp"]!["actor"] = $"{forger.AssessmentBefore(vote)["raised_by"]![0]}";
        return forger;
    }

    /// <summary>Puts the policy's verdict in the place of a vote, under a policy with a wide window.</summary>
    private static Forger RestatedByPolicy(string limit)
    {
        var forger = new Forger(WholeLedger);
        var vote = forger.DecidingVote();
        var assessment = forger.AssessmentBefore(vote).DeepClone();
        var published = forger.OfType("level_published").Where(e => PositionOf(e) < PositionOf(vote));
        assessment["through"] = published.Max(e => $"{e["data"]!["date"]}");
        assessment["age_days"] = 999;
        assessment["verdict"] = "restate";
        vote["stamp"]!["type"] = "case_assessed";
        vote["data"] = new JsonObject { ["assessment"] = assessment };

        string policy = $"recalculation:\n  restate_within_days: 999\n  second_person_above_bp: {limit}\n  quorum: 1\n";
        foreach (var created in forger.OfType("index_created").Select(e => e["data"]!))
            created["rulebook"] = Regex.Replace($"{created["rulebook"]}", "recalculation:\n(  .*\n)*", policy);
        return forger;
    }

    private static long PositionOf(JsonNode e) => (long)e["stamp"]!["position"]!;

    private static void Scale(JsonNode number, double factor) => number.ReplaceWith((double)number * factor);

    private static void ScaleLevels(JsonNode level, double factor)
    {
        foreach (var (_, number) in level["data"]!["levels"]!.AsObject().ToList())
            Scale(number!, factor);
    }

    private static async Task AssertPassesAsync(params string[] arguments)
    {
        var (code, output) = await CheckAsync(arguments);
        Assert.True(code == 0, output);
        AssertSays(output, "Signed by", "Checked levels", "All holds");
    }

    private async Task AssertFailsAsync(Forger forger, string cause)
    {
        forger.Sign(Forged);
        await AssertFailsAsync(Forged, cause);
    }

    private static async Task AssertFailsAsync(string path, params string[] causes)
    {
        var (code, output) = await CheckAsync(path);
        AssertSays(output, causes);
        Assert.Equal(1, code);
    }

    private static async Task<(int Code, string Output)> CheckAsync(params string[] arguments)
    {
        string checker = Path.Combine(AppContext.BaseDirectory, "check-bundle.dll");
        var start = new ProcessStartInfo("dotnet", [checker, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        string output = await process.StandardOutput.ReadToEndAsync(Cancellation);
        string errors = await process.StandardError.ReadToEndAsync(Cancellation);
        await process.WaitForExitAsync(Cancellation);
        return (process.ExitCode, output + errors);
    }
}
