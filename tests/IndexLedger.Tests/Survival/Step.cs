namespace IndexLedger.Tests.Survival;

/// <summary>One command, with what it does where nothing goes wrong.</summary>
/// <param name="AtomicStreams">The streams that it writes all at once or not at all.</param>
internal sealed record Step(string Name, string[] Arguments, string[] AtomicStreams)
{
    public Contents Before { get; init; } = Contents.Empty;
    public Contents After { get; init; } = Contents.Empty;
    public Timing Timing { get; init; }
}
