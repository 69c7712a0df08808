using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Shadowing;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Cli;

internal static class TieCommands
{
    public static Command BuildTie()
    {
        var id = Options.IndexId();
        var series = Options.Text("--to", "SERIES", "Imported levels, which come each evening.").Required();
        var returnKind = Options.OptionalChoice<ReturnKind>(
            "--return",
            "The return type that they are of. [default: price]"
        );
        var tolerance = Options.Number(
            "--tolerance-bp",
            "BP",
            $"A change of no more than this is no break. [default: {TieIndex.UsualToleranceBp}]"
        );
        var hold = Options.Flag("--hold", "Hold the day for a break, and until their level has come.");
        var reason = Options.Text("--reason", "TEXT", "Why. Needed to change a tie.");
        var command = new Command("tie", "Set each new day against a series. A break shows on Today, or holds the day.")
        {
            id,
            series,
            returnKind,
            tolerance,
            hold,
            reason,
        };
        return command.WithAction(run => SendAsync(run, actor => new TieIndex(
                actor,
                run.GetRequired(id),
                run.GetRequired(series),
                run.Get(reason)
            )
            {
                Return = run.Get(returnKind) is { } kind ? Words.Name(kind) : null,
                ToleranceBp = run.Get(tolerance),
                Holds = run.Get(hold),
            }));
    }

    public static Command BuildUntie()
    {
        var id = Options.IndexId();
        var reason = Options.Reason("Why.");
        var command = new Command("untie", "Stop setting an index against its series.") { id, reason };
        return command.WithAction(run =>
            SendAsync(run, actor => new TieIndex(actor, run.GetRequired(id), Series: null, run.GetRequired(reason)))
        );
    }

    private static async Task SendAsync(Invocation run, Func<Actor, TieIndex> createCommand)
    {
        var (outcome, _) = await run.SendAsync<Recorded<string>>(createCommand);
        run.Notify(outcome);
    }
}
