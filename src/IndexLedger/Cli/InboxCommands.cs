using System.CommandLine;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Intake;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

internal static class InboxCommands
{
    public static Command Build() =>
        new("inbox", "Refused files, submitted baskets, and rows that wait for a reason.")
        {
            new Command("list", "List what waits.").WithQuery(_ => new InboxQuery()),
            BuildShow(),
            BuildAccept(),
            BuildDismiss(),
        };

    private static Argument<int> CreateNumberArgument() => new("N") { Description = "The item's number." };

    private static Command BuildShow()
    {
        var number = CreateNumberArgument();
        return new Command("show", "The rows of one item.") { number }.WithQuery(run => new InboxItemQuery(
            run.GetRequired(number)
        ));
    }

    private static Command BuildAccept()
    {
        var number = CreateNumberArgument();
        var reason = Options.Text("--reason", "TEXT", "Why the rows are right. A dry run needs none.");
        var dryRun = Options.DryRun();
        var command = new Command("accept", "Record an item's rows, as a correction.") { number, reason, dryRun };
        return command.WithAction(async run =>
        {
            bool isDryRun = run.Get(dryRun);
            var recorded = await run.SendAsync<Recorded<ImportResult>>(
                actor => new SettleInboxItem(
                    actor,
                    run.GetRequired(number),
                    Accepts: true,
                    run.Get(reason) ?? "",
                    isDryRun
                ),
                durable: true
            );
            await new ImportOutput(run, recorded, isDryRun).ShowCorrectionAsync();
        });
    }

    private static Command BuildDismiss()
    {
        var number = CreateNumberArgument();
        var reason = Options.Reason("Why it is not needed.");
        var command = new Command("dismiss", "Close an item, and record none of it.") { number, reason };
        return command.WithAction(async run =>
        {
            int item = run.GetRequired(number);
            await run.SendAsync<Recorded<ImportResult>>(actor => new SettleInboxItem(
                actor,
                item,
                Accepts: false,
                run.GetRequired(reason)
            ));
            run.Notify($"Dismissed item {item}.");
        });
    }
}
