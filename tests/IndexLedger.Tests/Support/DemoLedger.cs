[assembly: AssemblyFixture(typeof(DemoLedger))]

namespace IndexLedger.Tests.Support;

/// <summary>The demo, built by <c>demo --no-serve</c> when a test first needs it.</summary>
public sealed class DemoLedger : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Lazy<Task<Outcome>> build;

    public DemoLedger() =>
        build = new Lazy<Task<Outcome>>(() => new InProcess("--data", DataFolder).TryAsync("demo", "--no-serve"));

    /// <summary>What the command was given as <c>--data</c>.</summary>
    public string DataFolder => folder.Path;

    /// <summary>Where the command put its own ledger.</summary>
    public string LedgerFolder => folder["demo"];

    public void Dispose() => folder.Dispose();

    /// <returns>What the command printed.</returns>
    internal async Task<Outcome> BuildAsync()
    {
        var outcome = await build.Value;
        Assert.True(outcome.Code == 0, outcome.Messages);
        return outcome;
    }
}
