using JasperFx;
using JasperFx.Events.Daemon;
using JasperFx.Events.Projections;

namespace IndexLedger.Ledger.Storage;

/// <summary>Runs a daemon until its one projection reaches a position, or fails. Marten itself only pauses.</summary>
internal sealed class ShardWatch(long position) : IObserver<ShardState>
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource reached = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public async Task RunAsync(IProjectionDaemon daemon, CancellationToken cancellation)
    {
        using var subscription = daemon.Tracker.Subscribe(this);
        try
        {
            await daemon.StartAllAsync();
            bool isRunning = true;
            while (!reached.Task.IsCompleted && isRunning)
            {
                // Asked before the wait, so that an agent which has just stopped has time to say why.
                isRunning = daemon.CurrentAgents().Any(agent => agent.Status == AgentStatus.Running);
                await Task.WhenAny(reached.Task, Task.Delay(CheckInterval, cancellation));
                cancellation.ThrowIfCancellationRequested();
            }
            if (reached.Task.IsCompleted)
                await reached.Task;
        }
        finally
        {
            await daemon.StopAllAsync();
        }
    }

    public void OnNext(ShardState value)
    {
        if (value.Exception is { } error)
            reached.TrySetException(error);
        else if (value.ShardName != ShardState.HighWaterMark && value.Sequence >= position)
            reached.TrySetResult();
    }

    public void OnError(Exception error) => reached.TrySetException(error);

    public void OnCompleted() { }
}
