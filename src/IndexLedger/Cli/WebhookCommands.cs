using System.CommandLine;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Cli;

internal static class WebhookCommands
{
    public static Command Build() =>
        new("webhook", "Addresses that the service notifies of levels and restatements.")
        {
            BuildAdd(),
            BuildList(),
            BuildEnable(),
            BuildRemove(),
        };

    private static Command BuildAdd()
    {
        var url = new Argument<string>("URL") { Description = "Where to post." };
        var alerts = Options.Flag("--alerts", "Also post held days, open cases and proposals. For staff only.");
        const string Description = "Add one, and print its signing secret. It is shown this once.";
        var flags = new LicenceFlags();
        var command = flags.AddTo(new Command("add", Description) { url, alerts });
        return command.WithAction(async run =>
        {
            string address = run.GetRequired(url);
            var (indices, levelsOnly, until) = flags.Read(run);
            var added = await run.SendAsync<Recorded<Webhook>>(actor => new AddWebhook(actor, address, run.Get(alerts))
            {
                Grants = Grant.IfLimited(indices, levelsOnly, until),
            });
            run.Terminal.Output.WriteLine(added.Result.Secret);
        });
    }

    private static Command BuildList() =>
        new Command("list", "List them, each with its state.").WithQuery(_ => new WebhooksQuery());

    private static Command BuildEnable()
    {
        var id = new Argument<Guid>("ID") { Description = "As 'webhook list' shows it." };
        var command = new Command("enable", "Enable one that was disabled, and send it what it missed.") { id };
        return command.WithAction(async run =>
        {
            var enabled = await run.SendAsync<Recorded<Webhook>>(actor => new EnableWebhook(
                actor,
                run.GetRequired(id)
            ));
            run.Notify($"Enabled {enabled.Result}.");
        });
    }

    private static Command BuildRemove()
    {
        var id = new Argument<Guid>("ID") { Description = "As 'webhook list' shows it." };
        var command = new Command("remove", "Remove one, and drop what waits for it.") { id };
        return command.WithAction(async run =>
        {
            var removed = await run.SendAsync<Recorded<Webhook>>(actor => new RemoveWebhook(
                actor,
                run.GetRequired(id)
            ));
            run.Notify($"Removed {removed.Result}.");
        });
    }
}
