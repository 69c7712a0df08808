using IndexLedger.Engine;
using IndexLedger.Ledger.Alerts;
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
/// Watches the ledger and the inbox, and queues the work that follows. Wolverine runs it on one node, and on another
/// if that one dies. It keeps nothing that matters: on starting, it looks at everything again.
/// </summary>
internal sealed partial class Dispatcher(
    LedgerStore ledger,
    ServiceOptions options,
    LedgerMetrics metrics,
    LiveLoop live,
    IServiceScopeFactory scopes,
    ILogger<Dispatcher> logger
) : SingularAgent("dispatcher"), IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(3);

    private CancellationTokenSource? running;
    private Task allLoops = Task.CompletedTask;

    public void Dispose() => running?.Dispose();

    protected override Task startAsync(CancellationToken cancellationToken)
    {
        if (running is { IsCancellationRequested: false })
            return Task.CompletedTask;

        running = new CancellationTokenSource();
        allLoops = Task.WhenAll(StartLoops(running.Token));
        return Task.CompletedTask;
    }

    protected override async Task stopAsync(CancellationToken cancellationToken)
    {
        if (running is not null)
            await running.CancelAsync();
        await allLoops;
    }

    /// <summary>
    /// Each kind of work has a loop of its own, so that one which fails or is slow holds up no other.
    /// </summary>
    private List<Task> StartLoops(CancellationToken stop)
    {
        List<Task> loops =
        [
            WatchLedgerAsync("webhooks", QueueWebhooksAsync, stop),
            live.RunAsync(stop),
            WatchLedgerAsync("metrics", change => metrics.MeasureAsync(change.View), stop),
            WatchLedgerAsync("daily run", QueueAssessmentsAndRunsAsync, stop),
            RepeatAsync("reporting", _ => new AsyncDaemon(ledger, stop).CatchUpIfDueAsync(), stop),
            RepeatAsync(
                "alerts",
                new Watcher(ledger, RaiseAlertsAsync, stop) { WatchesTheClock = true }.PollAsync,
                stop
            ),
        ];
        if (options.Files is { } filesFolder)
            loops.Add(WatchLedgerAsync("subscriber files", change => WriteFilesAsync(filesFolder, change.View), stop));
        if (options.Folders is { } root)
            loops.Add(WatchLedgerAsync("licensed folders", change => WriteFoldersAsync(root, change.View), stop));
        if (options.Inbox is { } inboxFolder)
        {
            var inbox = new Inbox(inboxFolder, ledger, logger);
            loops.Add(RepeatAsync("inbox", bus => inbox.ImportAsync(bus, stop), stop));
        }

        return loops;
    }

    private static Task QueueWebhooksAsync(LedgerChange change) =>
        change.Bus.InvokeAsync(new QueueWebhooks(), change.View.Cancellation);

    private async Task RaiseAlertsAsync(LedgerChange change)
    {
        var (raised, _) = await change.Bus.InvokeAsync<Recorded<List<Alert>>>(
            new RaiseAlerts(),
            change.View.Cancellation
        );
        foreach (var alert in raised)
            Alerted(logger, alert.Text);
    }

    private async Task QueueAssessmentsAndRunsAsync(LedgerChange change)
    {
        if (await AssessCorrectionsHandler.AnyWaitsAsync(change.View))
            await change.Bus.PublishAsync(new AssessCorrections());
        if (!options.DailyRun)
            return;

        foreach (var index in await IndexRecord.AllAsync(change.View))
        {
            if (await MayHaveNewDaysAsync(index, change))
                await change.Bus.PublishAsync(new RunDaily(index.Id));
        }
    }

    private static async Task<bool> MayHaveNewDaysAsync(IndexRecord index, LedgerChange change)
    {
        if (change.LastSeen is not { } lastSeen)
            return true;

        StreamRange[] causes =
        [
            StreamRange.Under(Streams.Imports),
            .. Streams.BearingOnDoubts,
            StreamRange.Only(Streams.Index(index.Id)),
            StreamRange.Only(Streams.Holds(index.Id)),
            StreamRange.Under($"{Streams.Cases}{index.Id}/"),
            .. index.Terms.Parents.Select(parent => StreamRange.Under(Streams.Days(parent))),
        ];
        var newEvents = change.View.Read(new EventQuery(causes, After: lastSeen));
        // The run itself holds a day, and that is no cause to run again.
        return await newEvents.AnyAsync(recorded => !recorded.Is<DayHeld>(), change.View.Cancellation);
    }

    /// <summary>Each licensed folder lies below the root, under its name.</summary>
    private async Task WriteFoldersAsync(string root, LedgerView view)
    {
        var licences = await Licences.ReadAsync(view);
        List<Exception> failures = [];
        foreach (var holder in licences.Folders)
        {
            try
            {
                await WriteFilesAsync(Path.Combine(root, holder.Name), view, licences.Of(holder));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // One subscriber's folder must not hold up the others.
                failures.Add(error);
            }
        }
        if (failures.Count > 0)
            throw new AggregateException(failures);
    }

    private async Task WriteFilesAsync(string path, LedgerView view, Licence? licence = null)
    {
        var folder = new SubscriberFolder(path) { Format = options.FilesFormat };
        var reading = new Reading(ledger, view, Actor.Subscriber(licence));
        foreach (var index in await reading.IndicesAsync())
        {
            try
            {
                await folder.CatchUpAsync(reading, index);
            }
            catch (RefusalException refusal)
            {
                Failed(logger, refusal, $"subscriber files of {index.Id}");
            }
        }
    }

    /// <summary>
    /// Runs <paramref name="work"/> at first, and then whenever more than ticks was recorded since the position that
    /// it last saw.
    /// </summary>
    private Task WatchLedgerAsync(string name, Func<LedgerChange, Task> work, CancellationToken stop)
    {
        var watcher = new Watcher(ledger, work, stop);
        return RepeatAsync(name, watcher.PollAsync, stop);
    }

    private async Task RepeatAsync(string name, Func<IMessageBus, Task> work, CancellationToken stop)
    {
        // The caller goes on to start the other loops.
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
                pause = PauseAfterFailure;
            }

            await Task.Delay(pause, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Alert}")]
    private static partial void Alerted(ILogger logger, string alert);

    [LoggerMessage(LogLevel.Error, "The {Work} failed, and will be tried again")]
    private static partial void Failed(ILogger logger, Exception error, string work);

    /// <param name="LastSeen">The position that this loop last dealt with; null on its first turn.</param>
    private sealed record LedgerChange(LedgerView View, long? LastSeen, IMessageBus Bus);

    /// <summary>Remembers how far one loop has got. Work that fails leaves that as it was.</summary>
    private sealed class Watcher(LedgerStore ledger, Func<LedgerChange, Task> work, CancellationToken stop)
    {
        private long? lastSeen;
        private long lastMinute;

        /// <summary>True runs the work as each minute begins too, since deadlines are in whole minutes.</summary>
        public bool WatchesTheClock { get; init; }

        public async Task PollAsync(IMessageBus bus)
        {
            var view = await ledger.ViewAsync(KnownAt.Now, stop);
            long minute = ledger.Clock.GetCurrentInstant().ToUnixTimeSeconds() / NodaConstants.SecondsPerMinute;
            if ((WatchesTheClock && minute != lastMinute) || await HasChangedAsync(view))
                await work(new LedgerChange(view, lastSeen, bus));
            lastMinute = minute;
            lastSeen = view.Position;
        }

        private async Task<bool> HasChangedAsync(LedgerView view)
        {
            if (lastSeen is null)
                return true;
            return await view.Read(new EventQuery(Streams.NotFacts, After: lastSeen.Value)).AnyAsync(stop);
        }
    }
}
