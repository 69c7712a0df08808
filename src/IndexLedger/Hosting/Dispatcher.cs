using IndexLedger.Engine;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Recalculation;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;
using Wolverine;
using Wolverine.Runtime.Agents;

namespace IndexLedger.Hosting;

/// <summary>
/// Watches the ledger and the inbox, and queues the work that follows. Wolverine runs it on one node, and on another if that one dies.
/// It keeps nothing that matters: on starting, it looks at everything afresh.
/// </summary>
internal sealed partial class Dispatcher(
    LedgerStore ledger,
    ServiceOptions options,
    LedgerMetrics metrics,
    IServiceScopeFactory scopes,
    ILogger<Dispatcher> logger
) : SingularAgent("dispatcher"), IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private CancellationTokenSource? running;
    private Task loops = Task.CompletedTask;

    public void Dispose() => running?.Dispose();

    protected override Task startAsync(CancellationToken cancellationToken)
    {
        if (running is { IsCancellationRequested: false })
            return Task.CompletedTask;
        var stop = (running = new()).Token;
        // Each has a loop of its own, so that one which fails or is slow holds up no other.
        List<Task> all =
        [
            OnChangeAsync("webhooks", QueueWebhooksAsync, stop),
            OnChangeAsync("metrics", (view, _, _) => metrics.MeasureAsync(view), stop),
            OnChangeAsync("daily run", RunDailyAsync, stop),
        ];
        if (options.Files is { } files)
            all.Add(OnChangeAsync("subscriber files", (view, _, _) => WriteFilesAsync(new(files), view), stop));
        if (options.Inbox is { } folder && new Inbox(folder, logger) is var inbox)
            all.Add(RepeatAsync("inbox", bus => inbox.ImportAsync(bus, stop), stop));
        loops = Task.WhenAll(all);
        return Task.CompletedTask;
    }

    protected override async Task stopAsync(CancellationToken cancellationToken)
    {
        if (running is not null)
            await running.CancelAsync();
        await loops;
    }

    private static Task QueueWebhooksAsync(LedgerView view, long? seen, IMessageBus bus) =>
        bus.InvokeAsync(new QueueWebhooks(), view.Cancellation);

    private async Task RunDailyAsync(LedgerView view, long? seen, IMessageBus bus)
    {
        if (await AssessCorrectionsHandler.AnyWaitsAsync(view))
            await bus.PublishAsync(new AssessCorrections());
        if (!options.DailyRun)
            return;
        foreach (var index in await IndexRecord.AllAsync(view))
        {
            StreamRange[] causes =
            [
                StreamRange.Under(Streams.Imports),
                StreamRange.Only(Streams.Index(index.Id)),
                StreamRange.Only(Streams.Holds(index.Id)),
                StreamRange.Under($"{Streams.Cases}{index.Id}/"),
                .. index.Terms.Parents.Select(parent => StreamRange.Under(Streams.Days(parent))),
            ];
            if (
                seen is not { } after
                || await view.Read(new(causes, after)).AnyAsync(recorded => !recorded.Is<DayHeld>(), view.Cancellation)
            )
            {
                await bus.PublishAsync(new RunDaily(index.Id));
            }
        }
    }

    private async Task WriteFilesAsync(SubscriberFolder folder, LedgerView view)
    {
        foreach (var index in await IndexRecord.AllAsync(view))
        {
            try
            {
                await folder.CatchUpAsync(new Reading(ledger, view, Actor.Policy), index);
            }
            catch (RefusalException refusal)
            {
                Failed(logger, refusal, $"subscriber files of {index.Id}");
            }
        }
    }

    /// <summary>Runs <paramref name="work"/> at first, and then whenever more than ticks was recorded since the position that it last saw.</summary>
    private Task OnChangeAsync(string name, Func<LedgerView, long?, IMessageBus, Task> work, CancellationToken stop)
    {
        long? seen = null;
        return RepeatAsync(
            name,
            async bus =>
            {
                var view = await ledger.ViewAsync(KnownAt.Now, stop);
                if (seen is not { } after || await view.Read(new(Streams.NotFacts, after)).AnyAsync(stop))
                    await work(view, seen, bus);
                seen = view.Position;
            },
            stop
        );
    }

    private async Task RepeatAsync(string name, Func<IMessageBus, Task> work, CancellationToken stop)
    {
        await Task.Yield();
        while (!stop.IsCancellationRequested)
        {
            var pause = Pause;
            try
            {
                await using var scope = scopes.CreateAsyncScope();
                await work(scope.ServiceProvider.GetRequiredService<IMessageBus>());
            }
            catch (Exception error)
            {
                if (!stop.IsCancellationRequested)
                    Failed(logger, error, name);
                pause *= 6;
            }
            await Task.Delay(pause, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    [LoggerMessage(LogLevel.Error, "The {Work} failed, and will be tried again")]
    private static partial void Failed(ILogger logger, Exception error, string work);
}
