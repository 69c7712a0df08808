using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Files.Input;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

internal static class FactCommands
{
    public static IEnumerable<Command> Build() => [Import()];

    public static async Task<Recorded<ImportResult>> ImportAsync(Invocation run, IEnumerable<string> paths, string? reason = null, bool dryRun = false)
    {
        var files = InputFile.Find(paths);
        var input = await ProgressBars.RunAsync("Reading", async progress =>
        {
            int done = 0;
            var reading = Task.Run(() => InputReader.Read(files, _ => progress.Report("files", ++done, files.Count)));
            // The database starts while the files are read.
            await run.SessionAsync();
            return await reading.WaitAsync(run.Cancellation);
        });
        return await run.SendLongAsync<Recorded<ImportResult>>("Recording", actor => new ImportFacts(actor, input, reason, dryRun));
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
            foreach (var correction in result.Corrections.Take(20)) Terminal.Say($"  {correction.Describe()}");
            string counts = $"{Words.Count(result.Added, "new fact")}, {Words.Count(result.Corrections.Count, "correction")}, {result.Unchanged:N0} already known";
            Terminal.Say(run.Value(dryRun) ? $"Dry run: {counts}. Nothing was recorded."
                : result.Added + result.Corrections.Count == 0 ? $"Nothing new: {counts}. The ledger stays at position {position}."
                : $"Recorded {counts}. The ledger is at position {position}.");
        });
    }
}
