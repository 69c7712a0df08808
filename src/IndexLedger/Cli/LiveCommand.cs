using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Ledger.Live;

namespace IndexLedger.Cli;

internal sealed class LiveCommand
{
    private readonly Argument<string> id = Options.IndexId();
    private readonly Option<LocalDate?> on = Options.Date(
        "--on",
        "The trading day. [default: the one after the last published]"
    );
    private readonly Option<bool> setAside = Options.Flag(
        "--set-aside",
        "The wild ticks that were kept out. For staff."
    );
    private readonly Option<bool> replay = Options.Flag(
        "--replay",
        "Work each level out again, and fail if any differs. For staff."
    );

    public Command Build() =>
        new Command("live", "The live levels that were sent on a day.") { id, on, setAside, replay }.WithAction(
            RunAsync
        );

    private Task RunAsync(Invocation run)
    {
        string index = run.GetRequired(id);
        return (run.Get(setAside), run.Get(replay)) switch
        {
            (true, true) => throw new UsageException("Give --set-aside or --replay, not both."),
            (true, _) => run.ShowAsync(new WildTicksQuery(index, run.Get(on))),
            (_, true) => ReplayAsync(run, index),
            _ => run.ShowAsync(new LiveLevelsQuery(index, run.Get(on))),
        };
    }

    private async Task ReplayAsync(Invocation run, string index)
    {
        var report = await run.AskAsync(new LiveReplayQuery(index, run.Get(on)));
        run.Show(report);
        if (LiveReplayQuery.CountDifferences(report) is > 0 and var count)
            throw new RefusalException($"The replay does not give {Words.Count(count, "live level")} as sent.");
    }
}
