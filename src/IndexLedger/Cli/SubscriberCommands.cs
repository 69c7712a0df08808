using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;

namespace IndexLedger.Cli;

/// <summary>What goes out each day, and what is held back.</summary>
internal static class SubscriberCommands
{
    public static IEnumerable<Command> Build()
    {
        var id = Options.IndexId();
        var on = Options.Date("--on", "The day.", required: true);
        var reason = Options.Reason("Why the day is right as it stands.");
        Option<long> after = new("--after")
        {
            Description = "The last position already received. [default: 0]",
            HelpName = "POSITION",
        };
        return
        [
            Files(),
            new Command("holds", "The days that the daily run holds, and why.").Answers(_ => new HoldsQuery()),
            new Command("release", "Let a held day be published.") { id, on, reason }.Does(async run =>
            {
                await run.SendAsync<Recorded<DayReleased>>(actor => new ReleaseDay(
                    actor,
                    run.Required(id),
                    run.Day(on),
                    run.Required(reason)
                ));
                Terminal.Say(
                    $"Released. The daily run publishes it; so does 'indexledger calculate {run.Required(id)}'."
                );
            }),
            new Command("events", $"The next {EventFeed.MostEvents:N0} events after a position.") { after }.Answers(
                run => new EventFeed(Math.Max(0, run.Value(after)))
            ),
            Webhooks(),
        ];
    }

    private static Command Files()
    {
        var id = Options.IndexId();
        var on = Options.Date("--on", "The day. [default: the last one published]");
        var kind = Options.Parsed<FileKind?>(
            "--kind",
            string.Join('|', Words.NamesOf<FileKind>()),
            "Only this file.",
            text => Words.Choose<FileKind>(text)
        );
        var folder = Options.Text("--out", "DIR", "The folder to write to. Without it, the one file is printed.");
        return new Command("files", "A day's subscriber files.") { id, on, kind, folder }.Does(async run =>
        {
            if (run.Value(folder) is null && run.Value(kind) is null)
                throw new UsageException("Give --out for all the files, or --kind to print one.");
            var reading = await run.ReadAsync();
            var index = await reading.IndexAsync(run.Required(id));
            var day = (await reading.DayAsync(index, run.Value(on) ?? await reading.LastDayAsync(index.Id))).Date;
            if (run.Value(folder) is not { } root)
            {
                run.Show(await reading.AskAsync(new SubscriberFile(index.Id, day, run.Value(kind) ?? FileKind.Levels)));
                return;
            }
            var written = await new SubscriberFolder(root).WriteDayAsync(
                reading,
                index,
                day,
                run.Value(kind) is { } only ? [only] : null
            );
            written.ForEach(Console.WriteLine);
            if (written.Count == 0)
                Terminal.Say("The folder already holds these files.");
        });
    }

    private static Command Webhooks()
    {
        Argument<string> url = new("URL") { Description = "Where to post." };
        Argument<Guid> id = new("ID") { Description = "As 'webhook list' shows it." };
        var alerts = Options.Flag("--alerts", "Also post held days, open cases and proposals. For staff only.");
        return new("webhook", "Addresses that the service notifies of levels and restatements.")
        {
            new Command("add", "Add one, and print its signing secret. It is shown this once.") { url, alerts }.Does(
                async run =>
                    Console.WriteLine(
                        (
                            await run.SendAsync<Recorded<Webhook>>(actor => new AddWebhook(
                                actor,
                                run.Required(url),
                                run.Value(alerts)
                            ))
                        )
                            .Result
                            .Secret
                    )
            ),
            new Command("list", "List them.").Answers(_ => new WebhooksQuery()),
            new Command("remove", "Remove one, and drop what waits for it.") { id }.Does(async run =>
                Terminal.Say(
                    $"Removed {(await run.SendAsync<Recorded<Webhook>>(actor => new RemoveWebhook(actor, run.Required(id)))).Result}."
                )
            ),
        };
    }
}
