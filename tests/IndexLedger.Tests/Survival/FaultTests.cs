using System.Collections.Concurrent;

namespace IndexLedger.Tests.Survival;

/// <summary>
/// Runs one script on ledger after ledger while processes are killed or the disk is full, and holds each against the
/// undisturbed run.
/// </summary>
[Trait("Suite", "Soak")]
public sealed class FaultTests(Script script, ITestOutputHelper log) : IClassFixture<Script>
{
    private const int MostKillsPerStep = 8;

    private readonly ConcurrentQueue<Kill> kills = [];
    private readonly ConcurrentDictionary<string, int> missesInARow = [];
    private int ledgerCount;

    private enum Victim
    {
        Program,
        Server,
        Postmaster,
    }

    public static TheoryData<bool> TryToMount => RunSize.IsLong ? [true, false] : [true];

    [Fact]
    public async Task Kills_at_random_moments_lose_nothing_and_double_nothing()
    {
        int ledgersAtOnce = RunSize.IsLong ? 2 : 1;
        await Task.WhenAll(Enumerable.Range(0, ledgersAtOnce).Select(_ => DisturbLedgersAsync()));

        log.WriteLine($"Seed {RunSize.Seed}: {kills.Count} kills on {ledgerCount} ledgers.");
        foreach (var step in kills.GroupBy(kill => kill.Step))
            log.WriteLine($"{step.Key}: {Summarise([.. step])}");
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
            AssertEndedCleanly(step, outcome);
            if (outcome.Code != 0)
                refused.Add(step.Name);
            await ledger.AssertIntactAsync(step, step.Before, outcome.Code);
            await ledger.FinishAsync(step);
        }
        // A small write can fit in pages that the server has already.
        Assert.Superset(new HashSet<string> { "import", "calculation", "restatement" }, refused.ToHashSet());
        Assert.Equal(script.Results, await ledger.VerifiedResultsAsync());
    }

    private static void AssertEndedCleanly(Step step, Outcome outcome)
    {
        bool blamesDatabase = outcome.Code == 3 && outcome.Messages.Contains("database");
        bool hasStackTrace = outcome.Messages.Contains(Outcome.StackFrame);
        Assert.True(
            (outcome.Code == 0 || blamesDatabase) && !hasStackTrace,
            $"The {step.Name} exited with {outcome.Code}:\n{outcome.Messages}"
        );
    }

    private static string Summarise(List<Kill> ofStep)
    {
        var byVictim = Enum.GetValues<Victim>()
            .Select(victim => $"{victim} {ofStep.Count(kill => kill.Victim == victim)}");
        int whileWriting = ofStep.Count(kill => kill.WasWriting);
        int afterCommit = ofStep.Count(kill => kill.LeftMore);
        return $"{string.Join(", ", byVictim)}; {whileWriting} holding the write lock, {afterCommit} after a commit";
    }

    /// <summary>The program and its server by turns.</summary>
    private static Victim ChooseVictim(int turn, Random random)
    {
        if (turn % 2 == 0)
            return Victim.Program;
        return random.Next(2) == 0 ? Victim.Server : Victim.Postmaster;
    }

    /// <summary>
    /// Most of a command's time is start-up, so most kills are timed from its first write. Early ones are likelier,
    /// since they leave work for the next.
    /// </summary>
    private static async Task WaitForRandomMomentAsync(RunningCommand command, Timing timing, Random random)
    {
        var from = random.Next(3) == 0 ? Activity.Connected : Activity.Writing;
        var window = from == Activity.Connected ? timing.Connected : timing.Writing * 1.2;
        var delay = window * Math.Pow(random.NextDouble(), 2);
        if (await command.ReachesAsync(from))
            await Task.Delay(delay, Cancellation);
    }

    /// <returns>False where the program had ended by itself.</returns>
    private static async Task<bool> KillAsync(Victim victim, Subject ledger, RunningCommand command)
    {
        if (victim == Victim.Program)
            return await command.KillAsync();
        ledger.KillServer(everyProcess: victim == Victim.Server);
        return true;
    }

    private bool NeedsKills(Step step) => kills.Count < RunSize.Kills || kills.All(kill => kill.Step != step.Name);

    /// <summary>
    /// The machine may have been busier in the undisturbed run than it is now. So each kill that comes too late
    /// quarters the wait for the next, until one hits.
    /// </summary>
    private Timing ExpectedTiming(Step step)
    {
        double scale = Math.Pow(0.25, missesInARow.GetValueOrDefault(step.Name));
        return new Timing(Connected: step.Timing.Connected * scale, Writing: step.Timing.Writing * scale);
    }

    private async Task DisturbLedgersAsync()
    {
        while (script.Steps.Exists(NeedsKills))
        {
            int number = Interlocked.Increment(ref ledgerCount);
            await DisturbLedgerAsync(number);
        }
    }

    private async Task DisturbLedgerAsync(int number)
    {
        Assert.True(number <= RunSize.Kills, "The commands keep ending before they can be killed.");
        var random = new Random((RunSize.Seed * 1000) + number);
        using var data = new ScratchFolder();
        await using var ledger = await Subject.CreateAsync(data.Path);
        foreach (var step in script.Steps)
        {
            await DisturbStepAsync(ledger, step, random);
            await ledger.FinishAsync(step);
        }

        Assert.Equal(script.Results, await ledger.VerifiedResultsAsync());
        log.WriteLine($"Ledger {number} is sound. Kills so far: {kills.Count}.");
    }

    private async Task DisturbStepAsync(Subject ledger, Step step, Random random)
    {
        int attempts = Math.Min((RunSize.Kills / script.Steps.Count) + 1, MostKillsPerStep);
        int firstTurn = random.Next(2);
        var contents = step.Before;
        for (int attempt = 0; attempt < attempts && NeedsKills(step); attempt++)
        {
            // Once the step is recorded, a kill would hit a command with nothing to do. A rebuild records no event.
            bool hasWorkLeft = contents.EventCount < step.After.EventCount || step.Name == "rebuild";
            if (!hasWorkLeft)
                return;
            var victim = ChooseVictim(firstTurn + attempt, random);
            contents = await RunAndKillAsync(ledger, step, contents, victim, random);
        }
    }

    /// <returns>What the ledger holds afterwards.</returns>
    private async Task<Contents> RunAndKillAsync(
        Subject ledger,
        Step step,
        Contents earlier,
        Victim victim,
        Random random
    )
    {
        await using var command = await ledger.StartAsync(step);
        await WaitForRandomMomentAsync(command, ExpectedTiming(step), random);
        var activity = await command.ActivityAsync();
        bool wasHit = false;
        if (activity != Activity.Away)
            wasHit = await KillAsync(victim, ledger, command);
        missesInARow[step.Name] = wasHit ? 0 : missesInARow.GetValueOrDefault(step.Name) + 1;

        var outcome = await command.EndAsync();
        bool programWasKilled = wasHit && victim == Victim.Program;
        if (!programWasKilled)
            AssertEndedCleanly(step, outcome);
        if (wasHit && victim != Victim.Program)
            await ledger.RestartServerAsync();

        var contents = await ledger.AssertIntactAsync(step, earlier, outcome.Code);
        if (wasHit)
        {
            bool wasWriting = activity == Activity.Writing;
            bool leftMore = contents.EventCount > earlier.EventCount;
            kills.Enqueue(new Kill(step.Name, victim, wasWriting, leftMore));
        }

        return contents;
    }

    /// <param name="LeftMore">The command had committed something.</param>
    private sealed record Kill(string Step, Victim Victim, bool WasWriting, bool LeftMore);
}
