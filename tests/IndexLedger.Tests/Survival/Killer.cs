namespace IndexLedger.Tests.Survival;

/// <summary>Runs one step on one ledger again and again, kills it, and checks the ledger each time.</summary>
internal sealed class Killer(Subject ledger, Step step, Random random)
{
    private const int MostTriesPerKill = 10;

    private readonly List<Kill> kills = [];
    private int missesInARow;

    /// <summary>Leaves the step done.</summary>
    /// <param name="share">How many kills must interrupt it.</param>
    public async Task<List<Kill>> RunAsync(int share)
    {
        bool IsShort() => kills.Count(kill => kill.Interrupted) < share;

        if (step.RecordsEvents)
            await ledger.SaveAsync();
        int firstTurn = random.Next(2);
        var contents = step.Before;
        for (int tries = 0; IsShort(); tries++)
        {
            Assert.True(tries < MostTriesPerKill * share, $"The {step.Name} keeps ending before it can be killed.");
            // A kill would now hit a command with nothing to do. Going back is far quicker than a new ledger.
            if (step.IsRecordedIn(contents))
            {
                await ledger.FinishAsync(step);
                await ledger.GoBackAsync();
                contents = await ledger.ContentsAsync();
                Assert.Equal(step.Before.EventCount, contents.EventCount);
            }
            contents = await RunAndKillAsync(contents, ChooseVictim(firstTurn + kills.Count));
        }

        await ledger.FinishAsync(step);
        return kills;
    }

    /// <summary>The program and its server by turns.</summary>
    private Victim ChooseVictim(int turn)
    {
        if (turn % 2 == 0)
            return Victim.Program;
        return random.Next(2) == 0 ? Victim.Server : Victim.Postmaster;
    }

    /// <returns>What the ledger holds afterwards.</returns>
    private async Task<Contents> RunAndKillAsync(Contents earlier, Victim victim)
    {
        await using var command = await ledger.StartAsync(step);
        await WaitForRandomMomentAsync(command);
        var activity = await command.ActivityAsync();
        bool wasHit = activity != Activity.Away && await KillAsync(victim, command);

        var outcome = await command.EndAsync();
        bool programWasKilled = wasHit && victim == Victim.Program;
        if (!programWasKilled)
            step.AssertEndedCleanly(outcome);
        if (wasHit && victim != Victim.Program)
            await ledger.RestartServerAsync();

        var contents = await ledger.AssertIntactAsync(step, earlier, outcome.Code);
        bool wasDone = outcome.Code == 0 || IsDone(contents, activity, command);
        missesInARow = wasHit && !wasDone ? 0 : missesInARow + 1;
        if (wasHit)
        {
            var atWork = activity == Activity.Writing ? Moment.Writing : Moment.Preparing;
            bool leftMore = contents.EventCount > earlier.EventCount;
            kills.Add(new Kill(step.Name, victim, wasDone ? Moment.Afterwards : atWork, leftMore));
        }

        return contents;
    }

    /// <summary>A rebuild records nothing. Where it has let go of a lock, only the reporting schema can tell.</summary>
    private bool IsDone(Contents contents, Activity activity, RunningCommand command) =>
        step.RecordsEvents
            ? step.IsRecordedIn(contents)
            : command.HasWritten && activity != Activity.Writing && contents.IsReported;

    /// <summary>
    /// Most of a command's time is start-up, so most kills are timed from its first write. The machine may have been
    /// busier in the undisturbed run than it is now, so each kill that comes too late halves the wait for the next.
    /// </summary>
    private async Task WaitForRandomMomentAsync(RunningCommand command)
    {
        var from = random.Next(4) == 0 ? Activity.Connected : Activity.Writing;
        var window = from == Activity.Connected ? step.Timing.Connected : step.Timing.Writing * 1.2;
        var delay = window * Math.Pow(0.5, missesInARow) * Math.Pow(random.NextDouble(), 2);
        if (await command.ReachesAsync(from))
            await command.WatchForAsync(delay);
    }

    /// <returns>False where the program had ended by itself.</returns>
    private async Task<bool> KillAsync(Victim victim, RunningCommand command)
    {
        if (victim == Victim.Program)
            return await command.KillAsync();
        ledger.KillServer(everyProcess: victim == Victim.Server);
        return true;
    }
}
