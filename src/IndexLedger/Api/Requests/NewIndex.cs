namespace IndexLedger.Api.Requests;

/// <param name="Rulebook">The name of a shipped rulebook, or YAML.</param>
public sealed record NewIndex(
    string Id,
    string Rulebook,
    string? Universe = null,
    DateOnly? BaseDate = null,
    decimal? BaseValue = null
);
