using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Live;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Hosting;

/// <summary>
/// Reads live levels from the ledger once for all of a node's subscribers, and keeps the latest. It has no queue for
/// any of them: each comes with its own position, and one that has fallen behind reads the ledger itself.
/// </summary>
internal sealed partial class LiveHub(LedgerStore ledger, ILogger<LiveHub> logger) : BackgroundService
{
    private const int MessagesKept = 64;

    /// <summary>Short enough to be read by position, and to be held while a slow client takes it.</summary>
    private const int PositionsPerPage = 250;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(40);
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(1);

    private readonly SemaphoreSlim nudges = new(initialCount: 0);
    private volatile Window window = new(After: 0, Through: 0, Messages: []);
    private int waiting;

    /// <summary>Makes it look now, where this node knows that there is something to find.</summary>
    public void Nudge()
    {
        if (Volatile.Read(ref waiting) > 0 && nudges.CurrentCount == 0)
            nudges.Release();
    }

    /// <summary>The next messages after a position, and the position that they reach. It may wait for some.</summary>
    public async Task<(IEnumerable<LiveMessage> Messages, long Through)> NextAsync(
        long after,
        TimeSpan patience,
        CancellationToken cancellation
    )
    {
        var seen = window;
        if (after >= seen.Through)
        {
            await WaitAsync(seen, patience, cancellation);
            return ([], after);
        }
        if (after >= seen.After)
            return (seen.Messages.Where(message => message.Position > after), seen.Through);

        var view = await ledger.ViewAsync(KnownAt.Now, cancellation);
        var page = view.At(after + PositionsPerPage);
        var events = await page.ListAsync(new EventQuery([LiveStreams.AllLevels], after));
        return (events.Select(recorded => new LiveMessage(recorded)), page.Position);
    }

    public override void Dispose()
    {
        base.Dispose();
        nudges.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                // A node with no subscribers asks the database nothing.
                bool isWanted = Volatile.Read(ref waiting) > 0;
                await nudges.WaitAsync(isWanted ? Pause : Timeout.InfiniteTimeSpan, stoppingToken);
                await ReadOnAsync(stoppingToken);
            }
            catch (Exception error)
            {
                if (!stoppingToken.IsCancellationRequested)
                    Failed(logger, error);
                await Task.Delay(PauseAfterFailure, stoppingToken)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task WaitAsync(Window seen, TimeSpan patience, CancellationToken cancellation)
    {
        if (Interlocked.Increment(ref waiting) == 1)
            Nudge();
        await seen
            .Replaced.Task.WaitAsync(patience, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Interlocked.Decrement(ref waiting);
        cancellation.ThrowIfCancellationRequested();
    }

    private async Task ReadOnAsync(CancellationToken stop)
    {
        var old = window;
        var view = await ledger.ViewAsync(KnownAt.Now, stop);
        if (view.Position == old.Through)
            return;
        if (view.Position < old.Through || view.Position > old.Through + PositionsPerPage)
        {
            Replace(old, new Window(view.Position, view.Position, Messages: []));
            return;
        }

        var events = await view.ListAsync(new EventQuery([LiveStreams.AllLevels], After: old.Through));
        if (events.Count == 0)
        {
            // The copy has the same signal, so ticks wake no subscriber.
            window = old with { Through = view.Position };
            return;
        }
        LiveMessage[] messages = [.. old.Messages, .. events.Select(recorded => new LiveMessage(recorded))];
        int dropped = Math.Max(0, messages.Length - MessagesKept);
        long after = dropped > 0 ? messages[dropped - 1].Position : old.After;
        Replace(old, new Window(after, view.Position, messages[dropped..]));
    }

    private void Replace(Window old, Window next)
    {
        window = next;
        old.Replaced.SetResult();
    }

    [LoggerMessage(LogLevel.Error, "Reading live levels failed, and will be tried again")]
    private static partial void Failed(ILogger logger, Exception error);

    /// <summary>Every message after one position and through another.</summary>
    private sealed record Window(long After, long Through, LiveMessage[] Messages)
    {
        public TaskCompletionSource Replaced { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
