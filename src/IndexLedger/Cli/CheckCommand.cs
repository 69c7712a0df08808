using System.CommandLine;
using IndexLedger.Ledger.Checks;

namespace IndexLedger.Cli;

internal static class CheckCommand
{
    public static Command Build()
    {
        var from = Options.Date("--from", "The first day.");
        var to = Options.Date("--to", "The last day.");
        var security = Options.Text("--security", "ID", "This security alone.");
        var strict = Options.Flag("--strict", "End with exit code 1 if there is any finding.");
        return new Command(
            "check",
            "Look for likely mistakes in the recorded data: jumps, stale prices, gaps, unknown ids and more."
        )
        {
            from,
            to,
            security,
            strict,
        }.Does(async run =>
        {
            var report = await (await run.ReadAsync()).AskAsync(
                new FindingsQuery(run.Value(from), run.Value(to), run.Value(security))
            );
            run.Show(report);
            if (run.Value(strict) && report.Rows.Count > 0)
                run.ExitCode = ExitCode.Refused;
        });
    }
}
