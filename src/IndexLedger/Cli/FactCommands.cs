using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

internal static class FactCommands
{
    public static IEnumerable<Command> Build() => [Import(), Withdraw()];

    public static async Task<Recorded<ImportResult>> ImportAsync(Invocation run, IEnumerable<string> paths, string? reason = null, bool dryRun = false,
        Func<string, string?>? name = null)
    {
        var files = InputFile.Find(paths).ConvertAll(file => file with { Name = name?.Invoke(file.Name) ?? file.Name });
        var input = await ProgressBars.RunAsync("Reading", async progress =>
        {
            int done = 0;
            var reading = Task.Run(() => InputReader.Read(files, done: _ => progress.Report("files", ++done, files.Count)));
            // The database starts while the files are read.
            await run.SessionAsync();
            return await reading.WaitAsync(run.Cancellation);
        });
        return await run.SendLongAsync<Recorded<ImportResult>>("Recording", actor => new ImportFacts(actor, input, reason, dryRun), durable: reason is not null);
    }

    private static Command Import()
    {
        Argument<string[]> paths = new("PATH") { Description = "Files or folders. A file's kind is told from its columns.", Arity = ArgumentArity.OneOrMore };
        var reason = Options.Text("--reason", "TEXT", "Why facts differ from the recorded ones. Needed for a correction.");
        var dryRun = Options.Flag("--dry-run", "Show what would change, and record nothing.");
        return new Command("import", "Record market data: prices, actions, shares, members and more. One call is one transaction.") { paths, reason, dryRun }.Does(async run =>
        {
            var (result, position) = await ImportAsync(run, run.Required(paths), run.Value(reason), run.Value(dryRun));
            run.Show(Report.Of("Files read", result.Files,
                ("file", Show.Text, file => file.Name), ("kind", Show.Text, file => Words.Name(file.Kind)), ("rows", Show.Whole, file => file.Rows),
                ("notes", result.Files.Any(file => file.Notes.Length > 0) ? Show.Text : Show.Hidden, file => string.Join("; ", file.Notes)), ("sha256", Show.Hidden, file => file.Sha256)));
            await ReportAsync(run, result, position, run.Value(dryRun), assess: run.Value(reason) is not null);
        });
    }

    private static Command Withdraw()
    {
        Argument<string[]> what = new("KIND ID | FILE...")
        {
            Description = $"A kind ({string.Join(", ", Words.NamesOf<FactKind>())}) and its security, currency, series, country or calendar; or files that state the facts.",
            Arity = ArgumentArity.OneOrMore,
        };
        var date = Options.Date("--date", "The fact's date or ex-date.");
        var detail = Options.Text("--detail", "TEXT", "The action's type or id, the field, the attribute, the universe, or the tick's time.");
        var all = Options.Flag("--all", "Withdraw every fact that matches, where there are several.");
        var reason = Options.Reason("Why the fact is wrong.");
        var dryRun = Options.Flag("--dry-run", "Show what would change, and record nothing.");
        return new Command("withdraw", "Cancel recorded facts, as in: withdraw actions AAPL --date 2020-08-31 --reason TEXT") { what, date, detail, all, reason, dryRun }.Does(async run =>
        {
            var selector = run.Required(what) is [var name, var subject] && Words.Parse<FactKind>(name) is { } kind ? new FactSelector(kind, subject, run.Value(date), run.Value(detail)) : null;
            if (selector is null && (run.Value(date) is not null || run.Value(detail) is not null))
                throw new UsageException($"--date and --detail go with a kind and an id. The kinds: {string.Join(", ", Words.NamesOf<FactKind>())}.");
            var stated = selector is null ? InputReader.Read(InputFile.Find(run.Required(what))).Facts : null;
            var (result, position) = await run.SendLongAsync<Recorded<ImportResult>>("Withdrawing",
                actor => new WithdrawFacts(actor, selector, stated, run.Required(reason), run.Value(all), run.Value(dryRun)), durable: true);
            await ReportAsync(run, result, position, run.Value(dryRun), assess: true);
        });
    }

    private static async Task ReportAsync(Invocation run, ImportResult result, long position, bool dryRun, bool assess)
    {
        foreach (var correction in result.Corrections.Take(20)) Terminal.Say($"  {correction.Describe()}");
        string counts = $"{Words.Count(result.Added, "new fact")}, {Words.Count(result.Corrections.Count, "correction")}, {result.Unchanged:N0} already known";
        if (dryRun)
        {
            CaseCommands.Tell(run, result.WouldOpen, "No published number would change.");
            Terminal.Say($"Dry run: {counts}. Nothing was recorded{(result.WouldOpen.Count > 0 ? ", and no case was opened" : "")}.");
            return;
        }
        bool isNew = result.Added + result.Corrections.Count > 0;
        Terminal.Say(isNew ? $"Recorded {counts}, at position {position}." : $"Nothing new: {counts}. The ledger stays at position {position}.");
        if (assess) await CaseCommands.ReportImpactAsync(run, position, isNew ? "No published number changes." : null);
    }
}
