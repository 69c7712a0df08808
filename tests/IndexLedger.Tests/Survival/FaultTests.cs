using System.Collections.Concurrent;
using System.Diagnostics;

namespace IndexLedger.Tests.Survival;

/// <summary>
/// Runs one script on ledger after ledger while processes are killed or the disk is full, and holds each against the
/// undisturbed run.
/// </summary>
[Trait("Suite", "Soak")]
public sealed class FaultTests(Script script, ITestOutputHelper log) : IClassFixture<Script>
{
    /// <summary>Making and verifying a ledger takes as long as several kills.</summary>
    private const int MostKillsOfAStepPerLedger = 25;

    private readonly ConcurrentQueue<Kill> kills = [];

    public static TheoryData<bool> TryToMount => RunSize.IsLong ? [true, false] : [true];

    [Fact]
    public async Task Kills_at_random_moments_lose_nothing_and_double_nothing()
    {
        int ledgersAtOnce = RunSize.IsLong ? 2 : 1;
        int killsPerStep = (int)Math.Ceiling((double)RunSize.Kills / script.Steps.Count(step => step.HasFullShare));
        int rounds = (int)Math.Ceiling((double)killsPerStep / (ledgersAtOnce * MostKillsOfAStepPerLedger));
        int ledgerCount = rounds * ledgersAtOnce;

        var clock = Stopwatch.StartNew();
        await Parallel.ForAsync(
            0,
            ledgerCount,
            new ParallelOptions { MaxDegreeOfParallelism = ledgersAtOnce },
            async (number, _) => await DisturbLedgerAsync(number + 1, share: (killsPerStep + number) / ledgerCount)
        );

        double seconds = clock.Elapsed.TotalSeconds;
        log.WriteLine($"Seed {RunSize.Seed}: {kills.Count} kills on {ledgerCount} ledgers in {seconds:0} s.");
        foreach (var step in script.Steps)
        {
            var ofStep = kills.Where(kill => kill.Step == step.Name).ToList();
            log.WriteLine($"{step.Name}: {Kill.Summarise(ofStep)}");
            Assert.Equal(step.HasFullShare ? killsPerStep : ledgerCount, ofStep.Count(kill => kill.Interrupted));
        }
    }

    [Theory, MemberData(nameof(TryToMount))]
    public async Task A_full_disk_refuses_cleanly_and_the_same_command_works_once_there_is_room(bool tryToMount)
    {
        await using var disk = await TightDisk.MakeAsync(tryToMount);
        await using var ledger = await Subject.CreateAsync(disk.Data);
        var random = new Random(RunSize.Seed);
        List<string> refused = [];
        foreach (var step in script.Steps)
        {
            await disk.FillAsync(ledger, roomBytes: random.Next(8, 64) << 10);
            var outcome = await ledger.TryAsync(step);
            await disk.FreeAsync(ledger);

            string limit = disk.IsMounted ? "tmpfs" : "file-size limit";
            string complaint = outcome.Code == 0 ? "" : outcome.Messages.Trim();
            log.WriteLine($"{limit}, {step.Name}: exit {outcome.Code}. {complaint}");
            step.AssertEndedCleanly(outcome);
            if (outcome.Code != 0)
                refused.Add(step.Name);
            await ledger.AssertIntactAsync(step, step.Before, outcome.Code);
            await ledger.FinishAsync(step);
        }
        // A small write can fit in pages that the server has already.
        Assert.Superset(new HashSet<string> { "import", "calculation", "restatement" }, refused.ToHashSet());
        Assert.Equal(script.Results, await ledger.VerifiedResultsAsync());
    }

    /// <param name="share">How many kills are to interrupt each step.</param>
    private async Task DisturbLedgerAsync(int number, int share)
    {
        var random = new Random((RunSize.Seed * 1000) + number);
        using var data = new ScratchFolder();
        await using var ledger = await Subject.CreateAsync(data.Path);
        foreach (var step in script.Steps)
        {
            foreach (var kill in await new Killer(ledger, step, random).RunAsync(step.HasFullShare ? share : 1))
                kills.Enqueue(kill);
        }

        Assert.Equal(script.Results, await ledger.VerifiedResultsAsync());
        log.WriteLine($"Ledger {number} is sound. Kills so far: {kills.Count}.");
    }
}
