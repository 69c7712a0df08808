namespace IndexLedger.Hosting;

/// <summary>Keeps a host from listening for Ctrl-C, which the command line handles itself.</summary>
internal sealed class CommandLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
