using System.CommandLine;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;

namespace IndexLedger.Cli;

/// <summary>What goes out each day, and what is held back.</summary>
internal static class SubscriberCommands
{
    public static IEnumerable<Command> Build() =>
        [new FilesCommand().Build(), BuildHolds(), BuildRelease(), BuildEvents()];

    private static Command BuildHolds()
    {
        var command = new Command("holds", "The days that the daily run holds, and why.");
        return command.WithQuery(_ => new HoldsQuery());
    }

    private static Command BuildRelease()
    {
        var id = Options.IndexId();
        var on = Options.On();
        var reason = Options.Reason("Why the day is right as it stands.");
        var command = new Command("release", "Let a held day be published.") { id, on, reason };
        return command.WithAction(async run =>
        {
            string index = run.GetRequired(id);
            var day = run.GetRequiredDate(on);
            string why = run.GetRequired(reason);
            await run.SendAsync<Recorded<DayReleased>>(actor => new ReleaseDay(actor, index, day, why));
            run.Notify($"Released. The daily run publishes it; so does 'indexledger calculate {index}'.");
        });
    }

    private static Command BuildEvents()
    {
        var after = Options.Of<long>("--after", "POSITION", "The last position already received. [default: 0]");
        var command = new Command("events", $"The next {EventFeed.MostEvents:N0} events after a position.") { after };
        return command.WithQuery(run => new EventFeed(After: Math.Max(0, run.Get(after))));
    }
}
