using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Benchmarks;

/// <summary>The ten rulebooks that have expected results, on real prices.</summary>
internal static class RealDataJob
{
    public static async Task RunAsync(Bench bench)
    {
        string shared = Path.GetFullPath("../shared", Bench.Repository);
        if (!Directory.Exists(shared))
        {
            Console.Error.WriteLine("The job on real data is left out: it needs the reference data in ../shared.");
            return;
        }
        List<(Figure Import, Figure Calculation)> rounds = [];
        for (int round = 0; round < 5; round++)
        {
            await using var ledger = await BenchLedger.NewAsync(bench);
            var imported = await ledger.RunAsync("import", Path.Combine(shared, "data/us-large-caps"));
            foreach (
                string levels in Directory.GetFiles(Path.Combine(shared, "expected/us-large-caps"), "*.levels.csv")
            )
            {
                string name = Path.GetFileName(levels).Split('.')[0];
                await ledger.CreateAsync(
                    name,
                    RulebookFile
                        .Shipped(name)
                        .With("sp500", Engine.Dates.Parse(File.ReadLines(levels).ElementAt(1).Split(',')[0]), 100)
                );
            }
            rounds.Add((imported.Time, (await ledger.RunAsync("calculate", "--all")).Time));
        }
        Bench.Report(
            "Ten rulebooks, against the import of their data",
            "real",
            Figure.Median(rounds.Select(round => round.Calculation)),
            Figure.Median(rounds.Select(round => round.Import)),
            2
        );
    }
}
