using System.CommandLine;
using IndexLedger.Ledger.Checks;

namespace IndexLedger.Cli;

internal static class CheckCommand
{
    private const string Description =
        "Look for likely mistakes in the recorded data: jumps, stale prices, gaps, unknown ids and more.";

    public static Command Build()
    {
        var from = Options.From();
        var to = Options.To();
        var security = Options.Text("--security", "ID", "This security alone.");
        var strict = Options.Flag("--strict", "End with exit code 1 if there is any finding.");
        var command = new Command("check", Description) { from, to, security, strict };
        return command.WithAction(async run =>
        {
            var findings = await run.AskAsync(new FindingsQuery(run.Get(from), run.Get(to), run.Get(security)));
            run.Show(findings);
            if (run.Get(strict) && findings.Rows.Count > 0)
                run.ExitCode = ExitCode.Refused;
        });
    }
}
