using IndexLedger.Cli;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Tests.Cli;

[Trait("Suite", "Soak")]
public class ShippedRulebookTests(TestPostgres postgres)
{
    [Fact]
    public async Task Every_shipped_rulebook_calculates_to_the_end_on_the_demos_files()
    {
        using var folder = new ScratchFolder();
        var cli = await InProcess.OnNewLedgerAsync(postgres);
        await cli.RunAsync("demo", "--write", folder["market"]);
        await cli.RunAsync("import", folder["market"]);

        // A Wednesday is a trading day everywhere. A derived series needs its underlying first.
        foreach (
            string name in RulebookFile.ShippedNames.OrderBy(name => RulebookFile.Shipped(name).Rulebook.IsDerived)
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
