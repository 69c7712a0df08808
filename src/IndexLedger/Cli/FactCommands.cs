using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Engine.Checks;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

internal static class FactCommands
{
    private const int MostListed = 20;
    private const int MostSetAsideListed = 3;

    public static IEnumerable<Command> Build() => [Import(), CheckCommand.Build(), Withdraw()];

    public static async Task<Recorded<ImportResult>> ImportAsync(
        Invocation run,
        IEnumerable<string> paths,
        string? reason = null,
        bool dryRun = false,
        Func<string, string?>? name = null,
        ReadOptions? options = null
    )
    {
        var files = InputFile.Find(paths).ConvertAll(file => file with { Name = name?.Invoke(file.Name) ?? file.Name });
        var input = await ProgressBars.RunAsync("Reading", async progress =>
        {
            int done = 0;
            var reading = Task.Run(() =>
                InputReader.Read(files, options, _ => progress.Report("files", ++done, files.Count))
            );
            // The database and the host start while the files are read.
            await (await run.SessionAsync()).StartAsync(durable: reason is not null);
            return await reading.WaitAsync(run.Cancellation);
        });
        return await run.SendLongAsync<Recorded<ImportResult>>(
            "Recording",
            actor => new ImportFacts(actor, input, reason, dryRun),
            durable: reason is not null
        );
    }

    private static Command Import()
    {
        Argument<string[]> paths = new("PATH")
        {
            Description = "Files or folders. A file's kind is told from its columns.",
            Arity = ArgumentArity.OneOrMore,
        };
        var reason = Options.Text(
            "--reason",
            "TEXT",
            "Why facts differ from the recorded ones. Needed for a correction."
        );
        var dryRun = Options.Flag("--dry-run", "Show what would change, and record nothing.");
        var reading = new ReadingOptions();
        return reading
            .AddTo(
                new(
                    "import",
                    "Record market data: prices, actions, shares, members and more. One call is one transaction."
                )
                {
                    paths,
                    reason,
                    dryRun,
                }
            )
            .Does(async run =>
            {
                var (result, position) = await ImportAsync(
                    run,
                    run.Required(paths),
                    run.Value(reason),
                    run.Value(dryRun),
                    options: reading.Parse(run)
                );
                run.Show(
                    Report.Of(
                        "Files read",
                        result.Files,
                        ("file", Show.Text, file => file.Name),
                        ("kind", Show.Text, file => Words.Name(file.Kind)),
                        ("rows", Show.Whole, file => file.Rows),
                        (
                            "set_aside",
                            result.Files.Any(file => file.SetAsideCount > 0) ? Show.Whole : Show.Hidden,
                            file => file.SetAsideCount
                        ),
                        ("notes", Show.Text, file => string.Join("; ", file.Notes)),
                        ("sha256", Show.Hidden, file => file.Sha256)
                    )
                );
                foreach (var file in result.Files.Where(file => file.SetAsideCount > 0).Take(MostListed))
                {
                    Terminal.Say(
                        $"Set aside in {file.Name}: {string.Join("; ", file.SetAside.Take(MostSetAsideListed).Select(row => $"line {row.Line}, {row.Reason}"))}"
                            + (
                                file.SetAsideCount > MostSetAsideListed
                                    ? $"; and {file.SetAsideCount - MostSetAsideListed:N0} more."
                                    : "."
                            )
                    );
                }
                Tell(result.Findings, run.Value(dryRun));
                await ReportAsync(run, result, position, run.Value(dryRun), assess: run.Value(reason) is not null);
            });
    }

    private static void Tell(IReadOnlyList<Finding> findings, bool dryRun)
    {
        if (findings.Count == 0)
            return;
        var kinds = findings.GroupBy(finding => finding.Kind).ToList();
        Terminal.Say(
            $"{Words.Count(findings.Count, "finding")} to look at ({string.Join(", ", kinds.Select(kind => $"{Words.Name(kind.Key)} {kind.Count():N0}"))}):"
        );
        // The latest of each kind, so that a common kind hides no rare one.
        var shown = kinds
            .SelectMany(kind => kind.TakeLast(Math.Max(2, MostListed / 2 / kinds.Count)))
            .OrderBy(finding => finding.Date)
            .ToList();
        foreach (var finding in shown)
            Terminal.Say($"  {finding.Date:R}  {finding.Text}");
        if (shown.Count < findings.Count)
            Terminal.Say($"  'indexledger check' lists them all{(dryRun ? ", once they are imported" : "")}.");
    }

    private static Command Withdraw()
    {
        Argument<string[]> what = new("KIND ID | FILE...")
        {
            Description =
                $"A kind ({string.Join(", ", Words.NamesOf<FactKind>())}) and its security, currency, series, country or calendar; or files that state the facts.",
            Arity = ArgumentArity.OneOrMore,
        };
        var date = Options.Date("--date", "The fact's date or ex-date.");
        var detail = Options.Text(
            "--detail",
            "TEXT",
            "The action's type or id, the field, the attribute, the universe, or the tick's time."
        );
        var all = Options.Flag("--all", "Withdraw every fact that matches, where there are several.");
        var reason = Options.Reason("Why the fact is wrong.");
        var dryRun = Options.Flag("--dry-run", "Show what would change, and record nothing.");
        var reading = new ReadingOptions();
        Command command = new(
            "withdraw",
            "Cancel recorded facts, as in: withdraw actions AAPL --date 2020-08-31 --reason TEXT"
        )
        {
            what,
            date,
            detail,
            all,
            reason,
            dryRun,
        };
        return reading
            .AddTo(command, except: "date")
            .Does(async run =>
            {
                var selector =
                    run.Required(what) is [var name, var subject] && Words.Parse<FactKind>(name) is { } kind
                        ? new FactSelector(kind, subject, run.Value(date), run.Value(detail))
                        : null;
                if (selector is null && (run.Value(date) is not null || run.Value(detail) is not null))
                {
                    throw new UsageException(
                        $"--date and --detail go with a kind and an id. The kinds: {string.Join(", ", Words.NamesOf<FactKind>())}."
                    );
                }

                var stated = selector is null
                    ? InputReader.Read(InputFile.Find(run.Required(what)), reading.Parse(run)).Facts
                    : null;
                var (result, position) = await run.SendLongAsync<Recorded<ImportResult>>(
                    "Withdrawing",
                    actor => new WithdrawFacts(
                        actor,
                        selector,
                        stated,
                        run.Required(reason),
                        run.Value(all),
                        run.Value(dryRun)
                    ),
                    durable: true
                );
                await ReportAsync(run, result, position, run.Value(dryRun), assess: true);
            });
    }

    private static async Task ReportAsync(Invocation run, ImportResult result, long position, bool dryRun, bool assess)
    {
        foreach (var correction in result.WeightiestFirst.Take(MostListed))
            Terminal.Say($"  {correction.Describe()}");
        string counts =
            $"{Words.Count(result.Added, "new fact")}, {Words.Count(result.Corrections.Count, "correction")}, {result.Unchanged:N0} already known";
        if (dryRun)
        {
            CaseCommands.Tell(run, result.WouldOpen, result.WithNoCase);
            Terminal.Say(
                $"Dry run: {counts}. Nothing was recorded{(result.WouldOpen.Count > 0 ? ", and no case was opened" : "")}."
            );
            return;
        }
        bool isNew = result.Added + result.Corrections.Count > 0;
        Terminal.Say(
            isNew
                ? $"Recorded {counts}, at position {position}."
                : $"Nothing new: {counts}. The ledger stays at position {position}."
        );
        if (assess)
            await CaseCommands.ReportImpactAsync(run, position, isNew ? result.WithNoCase : null);
    }
}
