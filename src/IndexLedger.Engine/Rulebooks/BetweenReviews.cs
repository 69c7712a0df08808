using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Rulebooks;

/// <summary>How a new member of the universe joins between reviews.</summary>
internal enum Additions
{
    None,
    OneShare,
    FloatShares,
}

/// <summary>Which changes of the universe an index follows without waiting for a review.</summary>
internal sealed record BetweenReviews(bool Deletions, Additions Additions)
{
    public static BetweenReviews Read(Settings settings) =>
        new(
            Deletions: settings.Flag("follow_deletions"),
            Additions: settings.Choice<Additions>("follow_additions", Additions.None)
        );
}
