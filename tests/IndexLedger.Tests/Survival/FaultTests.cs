using System.Collections.Concurrent;

namespace IndexLedger.Tests.Survival;

/// <summary>Runs one script on ledger after ledger while processes are killed or the disk is full, and holds each against the undisturbed run.</summary>
[Trait("Suite", "Soak")]
public sealed class FaultTests(Script script, ITestOutputHelper log) : IClassFixture<Script>
{
    private const int MostKillsPerStep = 8;

    private readonly ConcurrentQueue<Kill> kills = [];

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
        int ledgers = 0;
        await Task.WhenAll(
            Enumerable
                .Range(0, RunSize.IsLong ? 2 : 1)
                .Select(async _ =>
                {
                    while (script.Steps.Exists(NeedsKills))
                        await AttackAsync(Interlocked.Increment(ref ledgers));
                })
        );

        log.WriteLine($"Seed {RunSize.Seed}: {kills.Count} kills on {ledgers} ledgers.");
        foreach (var step in kills.GroupBy(kill => kill.Step))
        {
            log.WriteLine(
                $"{step.Key}: {string.Join(", ", Enum.GetValues<Victim>().Select(victim => $"{victim} {step.Count(kill => kill.Victim == victim)}"))}; "
                    + $"{step.Count(kill => kill.WasWriting)} holding the write lock, {step.Count(kill => kill.LeftMore)} after a commit"
            );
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

            log.WriteLine(
                $"{(disk.IsMounted ? "tmpfs" : "file-size limit")}, {step.Name}: exit {outcome.Code}. {(outcome.Code == 0 ? "" : outcome.Messages.Trim())}"
            );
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

    private static void AssertEndedCleanly(Step step, Outcome outcome) =>
        Assert.True(
            (outcome.Code == 0 || (outcome.Code == 3 && outcome.Messages.Contains("database")))
                && !outcome.Messages.Contains("   at "),
            $"The {step.Name} exited with {outcome.Code}:\n{outcome.Messages}"
        );

    private bool NeedsKills(Step step) => kills.Count < RunSize.Kills || kills.All(kill => kill.Step != step.Name);

    private async Task AttackAsync(int number)
    {
        Assert.True(number <= RunSize.Kills, "The commands keep ending before they can be killed.");
        var random = new Random((RunSize.Seed * 1000) + number);
        using var data = new ScratchFolder();
        await using var ledger = await Subject.CreateAsync(data.Path);
        foreach (var step in script.Steps)
        {
            await AttackAsync(ledger, step, random);
            await ledger.FinishAsync(step);
        }
        Assert.Equal(script.Results, await ledger.VerifiedResultsAsync());
        log.WriteLine($"Ledger {number} is sound. Kills so far: {kills.Count}.");
    }

    /// <summary>Stops early once the step is recorded, since a kill would then hit a command with nothing to do.</summary>
    private async Task AttackAsync(Subject ledger, Step step, Random random)
    {
        var contents = step.Before;
        int attempts = Math.Min((RunSize.Kills / script.Steps.Count) + 1, MostKillsPerStep),
            turn = random.Next(2);
        for (
            ;
            attempts > 0 && NeedsKills(step) && (contents.Count("") < step.After.Count("") || step.Name == "rebuild");
            attempts--
        )
        {
            // The program and its server by turns.
            var victim =
                turn++ % 2 == 0 ? Victim.Program
                : random.Next(2) == 0 ? Victim.Server
                : Victim.Postmaster;
            // Most of a command's time is start-up, so most kills are timed from its first write. Early ones are likelier, since they leave work for the next.
            var (from, window) =
                random.Next(3) == 0 ? (Activity.Connected, step.Connected) : (Activity.Writing, step.Writing * 1.2);
            var delay = window * Math.Pow(random.NextDouble(), 2);

            await using var command = await ledger.StartAsync(step);
            if (await command.ReachesAsync(from))
                await Task.Delay(delay, Cancellation);
            var activity = await command.ActivityAsync();
            bool hit = activity != Activity.Away && (victim != Victim.Program || await command.KillAsync());
            if (hit && victim != Victim.Program)
                ledger.KillServer(everyProcess: victim == Victim.Server);

            var outcome = await command.EndAsync();
            if (!hit || victim != Victim.Program)
                AssertEndedCleanly(step, outcome);
            if (hit && victim != Victim.Program)
                await ledger.RestartServerAsync();
            var earlier = contents;
            contents = await ledger.AssertIntactAsync(step, earlier, outcome.Code);
            if (hit)
            {
                kills.Enqueue(
                    new(step.Name, victim, activity == Activity.Writing, contents.Count("") > earlier.Count(""))
                );
            }
        }
    }

    /// <param name="LeftMore">The command had committed something.</param>
    private sealed record Kill(string Step, Victim Victim, bool WasWriting, bool LeftMore);
}
