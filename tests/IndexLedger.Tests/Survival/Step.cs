namespace IndexLedger.Tests.Survival;

/// <summary>One command, with what it does where nothing goes wrong.</summary>
/// <param name="AtomicStreams">The streams that it writes all at once or not at all.</param>
internal sealed record Step(string Name, string[] Arguments, string[] AtomicStreams)
{
    public Contents Before { get; init; } = Contents.Empty;
    public Contents After { get; init; } = Contents.Empty;
    public Timing Timing { get; init; }

    /// <summary>False for one that only leads to the next, and is interrupted once on each ledger.</summary>
    public bool HasFullShare { get; init; } = true;

    public bool RecordsEvents => After.EventCount > Before.EventCount;

    /// <summary>Whether its own work is committed. An assessment may be still to follow.</summary>
    public bool IsRecordedIn(Contents contents) =>
        AtomicStreams.Length > 0
            ? contents.CountUnder(AtomicStreams) == After.CountUnder(AtomicStreams)
            : RecordsEvents && contents.EventCount == After.EventCount;

    public void AssertEndedCleanly(Outcome outcome)
    {
        bool blamesDatabase = outcome.Code == 3 && outcome.Messages.Contains("database");
        bool hasStackTrace = outcome.Messages.Contains(Outcome.StackFrame);
        Assert.True(
            (outcome.Code == 0 || blamesDatabase) && !hasStackTrace,
            $"The {Name} exited with {outcome.Code}:\n{outcome.Messages}"
        );
    }
}
