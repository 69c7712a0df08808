using IndexLedger.Cli;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Tests.Cli;

[Trait("Suite", "Soak")]
public class ShippedRulebookTests(TestPostgres postgres)
{
    [Fact]
    public async Task The_take_over_in_the_manual_runs_as_written()
    {
        using var folder = new ScratchFolder();
        var cli = await InProcess.OnNewLedgerAsync(postgres);
        string page = await File.ReadAllTextAsync(Path.Combine(Checkout.Root, "docs", "taking-over.md"), Cancellation);
        string script = page.Split("```sh\n")[1].Split("```")[0].Replace("\\\n", "");
        var commands = script.Split('\n').Where(line => line.StartsWith("indexledger ", StringComparison.Ordinal));

        string printed = "";
        foreach (string command in commands)
        {
            var words = command.Split('#')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries).Skip(1);
            var outcome = await cli.TryAsync([
                .. words.Select(word => word.StartsWith("market", StringComparison.Ordinal) ? folder[word] : word),
            ]);
            Assert.True(outcome.Code == 0, $"{command}\n{outcome.Messages}");
            printed += outcome.Output + outcome.Messages;
        }

        AssertSays(printed, "1 break: one-day error 1.", "the price of SIM00239 is", "Since inception", "is tied");
    }

    [Fact]
    public async Task Every_shipped_rulebook_calculates_to_the_end_on_the_demos_files()
    {
        using var folder = new ScratchFolder();
        var cli = await InProcess.OnNewLedgerAsync(postgres);
        await cli.RunAsync("demo", "--write", folder["market"]);
        await cli.RunAsync("import", folder["market"], folder["market/provider/basket.csv"]);
        await cli.RunAsync("index", "create", "supplied", "--rulebook", "supplied", "--universe", "hand-over");

        // A Wednesday is a trading day everywhere. A derived series needs its underlying first.
        foreach (
            string name in RulebookFile
                .ShippedNames.Except(["supplied"])
                .OrderBy(name => RulebookFile.Shipped(name).Rulebook.IsDerived)
        )
        {
            string[] universe = RulebookFile.Shipped(name).Rulebook.IsDerived ? [] : ["--universe", "simulated"];
            await cli.RunAsync(["index", "create", name, "--rulebook", name, "--base-date", "2023-03-15", .. universe]);
        }

        var calculated = await cli.RowsAsync("calculate", "--all");
        Assert.Equal(RulebookFile.ShippedNames.Order(), calculated.Select(row => row["index"]).Order());

        // The last close is a Friday's, and the Saudi week ends on Thursday.
        Assert.All(calculated, row =>
            Assert.InRange(Day(row["through"]), DemoMarket.LastClose.PlusDays(-1), DemoMarket.LastClose)
        );
    }
}
