namespace IndexLedger.Database;

/// <summary>
/// Runs one folder's PostgreSQL on one kind of operating system. The caller holds the folder's gate lock.
/// </summary>
internal interface IServer
{
    /// <summary>
    /// Joins the running server, or else sets it up, recovers it and starts it. Returns its connection string.
    /// </summary>
    Task<string> EnsureRunningAsync(CancellationToken cancellation);

    /// <summary>Shuts the server down cleanly, if it runs, and waits for that.</summary>
    Task StopAsync();
}
