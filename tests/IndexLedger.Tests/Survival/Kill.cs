namespace IndexLedger.Tests.Survival;

internal enum Victim
{
    Program,
    Server,
    Postmaster,
}

/// <summary>What a kill interrupted, by the locks that were held and by what the ledger held afterwards.</summary>
internal enum Moment
{
    /// <summary>Connected, with work left and no lock held: starting, reading or calculating.</summary>
    Preparing,

    /// <summary>With work left, and holding the write lock or the daemon's.</summary>
    Writing,

    /// <summary>
    /// The work was all committed. It is checked as any other kill, and is not one of the step's share.
    /// </summary>
    Afterwards,
}

/// <param name="LeftMore">The command had committed something.</param>
internal sealed record Kill(string Step, Victim Victim, Moment Moment, bool LeftMore)
{
    public bool Interrupted => Moment != Moment.Afterwards;

    public static string Summarise(IEnumerable<Kill> ofStep)
    {
        var kills = ofStep.Where(kill => kill.Interrupted).ToList();
        var byVictim = Enum.GetValues<Victim>()
            .Select(victim => $"{victim} {kills.Count(kill => kill.Victim == victim)}");
        int whileWriting = kills.Count(kill => kill.Moment == Moment.Writing);
        int afterCommit = kills.Count(kill => kill.LeftMore);
        int afterwards = ofStep.Count(kill => !kill.Interrupted);
        return $"{kills.Count} interrupted it ({string.Join(", ", byVictim)}); {whileWriting} while writing, "
            + $"{afterCommit} with a part committed; {afterwards} more came after its last commit";
    }
}
