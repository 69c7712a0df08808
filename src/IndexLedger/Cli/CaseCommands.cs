using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Recalculation;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

internal static class CaseCommands
{
    private const int DaysAtEachEnd = 5;

    public static Command Build()
    {
        Argument<int> number = new("N") { Description = "The case's number." };
        var index = Options.Text("--index", "ID", "Only this index's cases.");
        var open = Options.Flag("--open", "Only those that wait for a decision.");
        var reason = Options.Reason("Why. It is recorded for good.");
        var rerun = Options.Flag(
            "--rerun-reviews",
            "Run implemented reviews again too, though funds have traded on them."
        );
        return new("case", "Recalculation cases and proposals, and the committee's votes.")
        {
            new Command("list", "List the cases.") { index, open }.Does(async run =>
            {
                await FinishAssessmentsAsync(run);
                await run.ShowAsync(new CasesQuery(run.Value(index), run.Value(open) ? CaseStatus.Open : null));
            }),
            new Command("show", "One case: its cause, its numbers by day, the policy's verdict and the votes.")
            {
                number,
            }.Does(async run =>
            {
                await FinishAssessmentsAsync(run);
                ShowDays(run, await (await run.ReadAsync()).AskAsync(new CaseQuery(run.Required(number))));
            }),
            new Command("approve", "Vote to restate, or to adopt a proposal. Takes a committee key.")
            {
                number,
                reason,
                rerun,
            }.Does(run => VoteAsync(run, run.Required(number), true, run.Required(reason), run.Value(rerun))),
            new Command("reject", "Vote to keep history, or to turn a proposal down. Takes a committee key.")
            {
                number,
                reason,
            }.Does(run => VoteAsync(run, run.Required(number), false, run.Required(reason), false)),
            new Command("reopen", "Open a closed recalculation again, and assess it afresh. Takes a committee key.")
            {
                number,
                reason,
            }.Does(async run =>
            {
                await run.SendAsync<Recorded<int>>(actor => new ReopenCase(
                    actor,
                    run.Required(number),
                    run.Required(reason)
                ));
                ShowDays(run, await (await run.ReadAsync()).AskAsync(new CaseQuery(run.Required(number))));
            }),
        };
    }

    /// <summary>A table shows only the first and last days, or the notes beneath it would be lost.</summary>
    public static void ShowDays(Invocation run, Report days) =>
        run.Show(
            run.Format == Format.Table && days.Rows.Count > 2 * DaysAtEachEnd
                ? days with
                {
                    Title =
                        $"{days.Title} (the first and last {DaysAtEachEnd} of {days.Rows.Count} days; --format csv gives all)",
                    Rows = [.. days.Rows.Take(DaysAtEachEnd), .. days.Rows.TakeLast(DaysAtEachEnd)],
                }
                : days
        );

    /// <summary>
    /// Waits for the assessment of what was recorded at <paramref name="position"/>, and tells of the cases.
    /// </summary>
    public static async Task ReportImpactAsync(Invocation run, long position, string? ifNone)
    {
        await ProgressBars.RunAsync("Assessing the impact", async _ =>
        {
            await (await run.SessionAsync()).AssessAsync();
            return true;
        });
        var cases = (await (await run.ReadAsync()).CasesAsync()).FindAll(record => record.Changed > position);
        if (cases.Count > 0 || ifNone is not null)
            Tell(run, cases, ifNone);
    }

    public static void Tell(Invocation run, IReadOnlyList<CaseRecord> cases, string? ifNone)
    {
        if (cases.Count == 0 && ifNone is not null)
            Terminal.Say(ifNone);
        // Standard output holds one table a command where a program reads it.
        if (cases.Count > 0 && run.Format == Format.Table)
            run.Show(CasesQuery.Table(cases));
        foreach (var record in cases)
        {
            var error = record.Assessment;
            Terminal.Say(
                $"Case {record.Number} ({record.Index} from {error?.First:R}, up to {error?.MaxImpactBp:0.##} bp): {Words.Name(record.Status)}. {error?.VerdictReason}"
            );
        }
    }

    private static async Task VoteAsync(Invocation run, int number, bool approves, string reason, bool rerun)
    {
        var (counted, position) = await run.SendAsync<Recorded<VoteCounted>>(
            actor => new CastVote(actor, number, approves, reason, rerun),
            durable: true
        );
        Terminal.Say(
            counted.Notice
                ?? $"The vote is recorded. Case {number} has {counted.Votes} of the {counted.Quorum} that it needs."
        );
        await ReportImpactAsync(run, position, null);
    }

    /// <summary>
    /// Where a command was killed between a correction and its assessment, the list would otherwise lack the case.
    /// </summary>
    private static async Task FinishAssessmentsAsync(Invocation run)
    {
        if (
            run.Value(GlobalOptions.KnownAt) is null
            && await AssessCorrectionsHandler.AnyWaitsAsync((await run.ReadAsync()).View)
        )
        {
            await (await run.SessionAsync()).AssessAsync();
        }
    }
}
