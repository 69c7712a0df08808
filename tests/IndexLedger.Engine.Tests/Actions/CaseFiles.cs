using System.Text;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;

namespace IndexLedger.Engine.Tests.Actions;

/// <summary>A small market from the files of one folder of <c>tests/Cases</c>. Each begins on 2024-04-01.</summary>
internal static class CaseFiles
{
    /// <param name="per">Written into a new column of each action.</param>
    public static FactSet Read(string name, string? per = null)
    {
        string folder = Path.Combine(Checkout.Root, "tests", "Cases", name);
        var files = Directory
            .GetFiles(folder)
            .Select(path =>
            {
                string[] lines = File.ReadAllLines(path);
                if (per is not null && path.EndsWith("actions.csv", StringComparison.Ordinal))
                    lines = [$"{lines[0]},per", .. lines.Skip(1).Select(line => $"{line},{per}")];
                return InputFile.Of(Path.GetFileName(path), Encoding.UTF8.GetBytes(string.Join('\n', lines)));
            });
        return InputReader.Read([.. files]).Facts;
    }

    public static EngineRun Run(FactSet facts) =>
        EngineRun.Of(
            SmallMarket.Rulebook("extends: equal-weight", "2024-04-01"),
            SmallMarket.MarketOf(facts),
            facts.Prices[^1].Date
        );
}
