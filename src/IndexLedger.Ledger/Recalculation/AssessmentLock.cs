namespace IndexLedger.Ledger.Recalculation;

/// <summary>
/// Lets a host make one assessment at a time. A command that waits for the assessment would otherwise do the queue's
/// work a second time beside it.
/// </summary>
public sealed class AssessmentLock : IDisposable
{
    private readonly SemaphoreSlim semaphore = new(initialCount: 1);

    public void Dispose() => semaphore.Dispose();

    internal Task WaitAsync(CancellationToken cancellation) => semaphore.WaitAsync(cancellation);

    internal void Release() => semaphore.Release();
}
