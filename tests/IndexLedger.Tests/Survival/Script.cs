using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Tests.Survival;

/// <summary>
/// The commands of a fault run on a simulated market, and the outcome of running them once undisturbed.
/// </summary>
public sealed class Script : IAsyncLifetime
{
    private readonly ScratchFolder files = new();

    internal List<Step> Steps { get; } = [];
    internal string Results { get; private set; } = "";

    public async ValueTask InitializeAsync()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The faults are made with Linux's signals, mounts and limits.");
        WriteFiles();

        using var data = new ScratchFolder();
        await using var ledger = await Subject.CreateAsync(data.Path);
        foreach (var step in PlanSteps())
            Steps.Add(await RunUndisturbedAsync(ledger, step));
        Results = await ledger.VerifiedResultsAsync();
        AssertSays(Results, "restated under case 1", "2021-04-30");
    }

    public ValueTask DisposeAsync()
    {
        files.Dispose();
        return ValueTask.CompletedTask;
    }

    private static async Task<Step> RunUndisturbedAsync(Subject ledger, Step step)
    {
        var before = await ledger.ContentsAsync();
        await using var command = await ledger.StartAsync(step);
        var timing = await command.TimeAsync();
        var outcome = await command.EndAsync();
        Assert.True(outcome.Code == 0, $"The undisturbed {step.Name} failed:\n{outcome.Messages}");
        var after = await ledger.ContentsAsync();
        return step with { Before = before, After = after, Timing = timing };
    }

    private void WriteFiles()
    {
        var market = Simulated.Market(seed: 12);
        FactFiles.Write(market, files["market"]);

        // A stock dividend that came late is wrong in every day after it, so restating it is a large write.
        var exDate = Day("2020-04-06");
        var run = EngineRun.Of(Simulated.Rulebook("equal-weight"), SmallMarket.MarketOf(market), exDate);
        string constituent = run.Days[^1].After.Basket.Holdings[0].Id;
        var late = new CorporateAction(exDate, constituent, ActionType.StockDividend, Ratio: 0.1m);
        FactFiles.Write(FactSet.Of([late]), files["late"]);
    }

    private Step[] PlanSteps()
    {
        string[] importStreams = [Streams.Facts, Streams.Imports];
        string[] restatementStreams = [Streams.Cases, Streams.AllDays, Streams.AllReviews];
        return
        [
            new Step("import", ["import", files["market"]], importStreams),
            new Step("calculation", ["calculate", "--all"], AtomicStreams: []),
            new Step("correction", ["import", files["late"], "--reason", "it came late"], importStreams)
            {
                HasFullShare = false,
            },
            new Step("restatement", ["case", "approve", "1", "--reason", "a clear error"], restatementStreams),
            new Step("rebuild", ["rebuild"], AtomicStreams: []),
        ];
    }
}
