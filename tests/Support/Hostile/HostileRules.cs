using IndexLedger.Files.Rulebooks;

namespace IndexLedger.TestSupport.Hostile;

/// <summary>A cap on each security, or on each group.</summary>
internal sealed record Limit(string Per, double Max);

/// <param name="Step">As a rulebook writes it.</param>
/// <param name="Limits">What must hold once it has run.</param>
internal sealed record Constraint(string Step, params Limit[] Limits);

/// <summary>A rulebook, in the parts that are drawn at random. Each is YAML.</summary>
internal sealed record HostileRules(
    string Weighting,
    Constraint? Constraint,
    string Schedule,
    string IndexShares,
    string Treatment
)
{
    public const string Universe = "u";

    public bool FollowsDeletions { get; init; }

    public string Additions { get; init; } = "none";

    public string Selection { get; init; } = "";

    public decimal BaseValue { get; init; } = 100;

    /// <summary>Where it counts shares and not value, the unit of a price is part of the method.</summary>
    public bool WeighsByPrice => Weighting == "one_share_each" || Additions == "one_share";

    public string Yaml() =>
        $$"""
            name: Hostile
            schedule: {{Schedule}}
            select: [{{Selection}}]
            weigh: [{{Weighting}}]
            constrain: [{{Constraint?.Step}}]
            index_shares: {{IndexShares}}
            between_reviews: {follow_deletions: {{(
                FollowsDeletions ? "true" : "false"
            )}}, follow_additions: {{Additions}}}
            corporate_actions: {{Treatment}}
            """;

    public RulebookFile Rulebook() =>
        RulebookFile.Parse(Yaml(), "hostile.yaml").With(Universe, Scenario.BaseDate, BaseValue);
}
