using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Tests.Survival;

/// <summary>One command, with what it does where nothing goes wrong.</summary>
/// <param name="Atomic">The streams that it writes all at once or not at all.</param>
internal sealed record Step(string Name, string[] Arguments, params string[] Atomic)
{
    public Contents Before { get; init; } = Contents.Empty;
    public Contents After { get; init; } = Contents.Empty;

    /// <summary>From its first connection to its exit.</summary>
    public TimeSpan Connected { get; init; }

    /// <summary>From first taking the write lock to last holding it.</summary>
    public TimeSpan Writing { get; init; }
}

/// <summary>The commands of a fault run on a simulated market, and the outcome of running them once undisturbed.</summary>
public sealed class Script : IAsyncLifetime
{
    private readonly ScratchFolder files = new();

    internal List<Step> Steps { get; } = [];
    internal string Results { get; private set; } = "";

    public async ValueTask InitializeAsync()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The faults are made with Linux's signals, mounts and limits.");
        var market = Simulated.Market(seed: 12);
        FactFiles.Write(market, files["market"]);
        // A stock dividend that came late is wrong in every day after it, so restating it is a large write.
        var early = EngineRun
            .Of(Simulated.Rulebook("equal-weight"), SmallMarket.MarketOf(market), Day("2020-04-06"))
            .Days[^1];
        FactFiles.Write(
            FactSet.Of([
                new CorporateAction(
                    early.Date,
                    early.After.Basket.Holdings[0].Id,
                    ActionType.StockDividend,
                    Ratio: 0.1m
                ),
            ]),
            files["late"]
        );
        Step[] steps =
        [
            new("import", ["import", files["market"]], Streams.Facts, Streams.Imports),
            new("calculation", ["calculate", "--all"]),
            new("correction", ["import", files["late"], "--reason", "it came late"], Streams.Facts, Streams.Imports),
            new(
                "restatement",
                ["case", "approve", "1", "--reason", "a clear error"],
                Streams.Cases,
                Streams.AllDays,
                Streams.AllReviews
            ),
            new("rebuild", ["rebuild"]),
        ];

        using var data = new ScratchFolder();
        await using var ledger = await Subject.CreateAsync(data.Path);
        foreach (var step in steps)
        {
            var before = await ledger.ContentsAsync();
            await using var command = await ledger.StartAsync(step);
            var (connected, writing) = await command.TimeAsync();
            var outcome = await command.EndAsync();
            Assert.True(outcome.Code == 0, $"The undisturbed {step.Name} failed:\n{outcome.Messages}");
            Steps.Add(
                step with
                {
                    Before = before,
                    After = await ledger.ContentsAsync(),
                    Connected = connected,
                    Writing = writing,
                }
            );
        }
        Results = await ledger.VerifiedResultsAsync();
        AssertSays(Results, "restated under case 1", "2021-04-30");
    }

    public ValueTask DisposeAsync()
    {
        files.Dispose();
        return ValueTask.CompletedTask;
    }
}
