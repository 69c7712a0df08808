using System.Diagnostics;

namespace IndexLedger.TestSupport;

/// <summary>Waits on conditions, so that no test depends on how fast the machine is.</summary>
internal static class Wait
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    // This only ends a test that would never end. It measures nothing.
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(5);

    /// <param name="what">Ends the sentence "It never came about that …".</param>
    public static async Task UntilAsync(Func<Task<bool>> isMet, string what)
    {
        var waited = Stopwatch.StartNew();
        while (!await isMet())
        {
            Assert.True(waited.Elapsed < Limit, $"It never came about that {what}.");
            await Task.Delay(PollInterval, Cancellation);
        }
    }

    /// <inheritdoc cref="UntilAsync(Func{Task{bool}}, string)"/>
    public static Task UntilAsync(Func<bool> isMet, string what) => UntilAsync(() => Task.FromResult(isMet()), what);
}
