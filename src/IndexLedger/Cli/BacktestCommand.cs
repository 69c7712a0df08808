using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Backtesting;
using IndexLedger.Ledger.Publishing;
using IndexLedger.TearSheets;

namespace IndexLedger.Cli;

internal sealed class BacktestCommand
{
    private const int MostVariants = 1000;

    private readonly Argument<string[]> rulebooks = new("RULEBOOK")
    {
        Description = "Shipped rulebooks by name, or YAML files.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> universe = Options.Text(
        "--universe",
        "NAME",
        "A universe or an index, instead of the rulebooks' own."
    );
    private readonly Option<LocalDate?> baseDate = Options.Date(
        "--base-date",
        "The first day, instead of the rulebooks' own."
    );
    private readonly Option<LocalDate?> through = Options.Date(
        "--through",
        "The last day. [default: as far as prices reach]"
    );
    private readonly Option<string[]> vary = Options.Of<string[]>(
        "--vary",
        "NAME=A,B,C",
        "Try each value of a parameter, or of a setting such as buffer.target. Repeat it for every combination."
    );
    private readonly Option<string> benchmark = Options.Text(
        "--benchmark",
        "NAME",
        "An index, an imported series of levels, or one of the variants."
    );
    private readonly Option<ReturnKind> returnKind = Options.Choice<ReturnKind>(
        "--return",
        "The level that return and risk are of."
    );
    private readonly Option<string> cashRate = Options.Text(
        "--cash-rate",
        "SERIES",
        "The imported interest rate for the Sharpe ratio. [default: 0]"
    );
    private readonly Option<bool> levels = Options.Flag("--levels", "Show each variant's levels by day.");
    private readonly Option<bool> doubts = Options.Flag("--doubts", "Show each variant's doubts.");
    private readonly Option<string> tearSheet = Options.Text("--out", "FILE", "Write a tear sheet, as one HTML file.");

    public Command Build()
    {
        const string Description = "Try rulebooks and their variants on the ledger's facts, and record nothing.";
        var command = new Command("backtest", Description)
        {
            rulebooks,
            universe,
            baseDate,
            through,
            vary,
            benchmark,
            returnKind,
            cashRate,
            levels,
            doubts,
            tearSheet,
        };
        return command.WithAction(RunAsync);
    }

    /// <summary>Found out before the work, not after it.</summary>
    private static void RequireWritable(string path, BacktestRequest request)
    {
        string file = Path.GetFullPath(path);
        if (Directory.Exists(file) || !Directory.Exists(Path.GetDirectoryName(file)))
            throw new RefusalException($"--out takes a file in a folder that exists, and '{path}' is none.");
        if (request.Rulebooks.Any(source => Path.GetFullPath(source.Name) == file))
            throw new RefusalException($"--out would overwrite the rulebook '{path}'.");
    }

    private static async Task WriteWholeAsync(string path, string text)
    {
        string draft = $"{path}.{Guid.NewGuid():N}.part";
        try
        {
            await File.WriteAllTextAsync(draft, text);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private async Task RunAsync(Invocation run)
    {
        if (run.Get(levels) && run.Get(doubts))
            throw new UsageException("Give --levels or --doubts, not both.");
        var request = RequestOf(run);
        string? path = run.Get(tearSheet);
        if (path is not null)
            RequireWritable(path, request);

        // The rulebooks are read while the ledger opens.
        var variants = Task.Run(() => request.ToVariants(mayReadFiles: true, MostVariants));
        var reading = await run.ReadAsync();
        var backtest = await run.Terminal.ShowProgressAsync("Back-testing", async progress =>
            await new Backtester(reading, request, progress).RunAsync(await variants)
        );

        Show(run, backtest);
        if (path is not null)
        {
            await WriteWholeAsync(path, TearSheet.ToHtml(backtest));
            run.Notify($"Wrote {path}.");
        }
        if (backtest.Trials.Any(trial => trial.Stop is not null))
            run.ExitCode = ExitCode.Refused;
    }

    private BacktestRequest RequestOf(Invocation run)
    {
        string[] variations = run.Get(vary) ?? [];
        UsageException.OnRefusal(() => Array.ConvertAll(variations, Variation.Parse));
        return new BacktestRequest([.. run.GetRequired(rulebooks).Select(name => new RulebookSource(name))])
        {
            Universe = run.Get(universe),
            BaseDate = run.Get(baseDate),
            Through = run.Get(through),
            Vary = variations,
            Benchmark = run.Get(benchmark),
            Return = run.Get(returnKind),
            CashRate = run.Get(cashRate),
        };
    }

    private void Show(Invocation run, Backtest backtest)
    {
        if (run.Get(doubts))
        {
            run.Show(BacktestReports.Doubts(backtest));
            return;
        }

        run.Show(run.Get(levels) ? BacktestReports.Levels(backtest) : BacktestReports.Summary(backtest));
        foreach (string notice in BacktestReports.Notices(backtest))
            run.Notify(notice);
        int doubtedDays = backtest.Trials.SelectMany(trial => trial.Doubts).DistinctBy(doubt => doubt.Date).Count();
        if (doubtedDays > 0)
            run.Notify($"Warning: the data is doubtful on {Words.Count(doubtedDays, "day")}. --doubts shows why.");
    }
}
