using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Api.Requests;

/// <param name="Rulebook">The name of a shipped rulebook, or YAML.</param>
public sealed record NewIndex(
    string Id,
    string Rulebook,
    string? Universe = null,
    DateOnly? BaseDate = null,
    decimal? BaseValue = null
)
{
    public string? Name { get; init; }

    /// <summary>Earlier days are back-tested. By default the rulebook's, or else today.</summary>
    public DateOnly? LaunchDate { get; init; }

    /// <summary>Retires the index with this id first, if it never published.</summary>
    public bool Replace { get; init; }

    /// <summary>Gives the first review, and records nothing.</summary>
    public bool DryRun { get; init; }

    /// <summary>A supplied basket to hold until the rulebook's first review.</summary>
    public string? StartingBasket { get; init; }

    /// <summary>That of a take-over, after the base date's close.</summary>
    public decimal? Divisor { get; init; }

    public decimal? TotalReturnValue { get; init; }

    public decimal? NetReturnValue { get; init; }

    /// <summary>Imported levels of price return, to inherit for the days before the base date.</summary>
    public string? History { get; init; }

    public string? TotalReturnHistory { get; init; }

    public string? NetReturnHistory { get; init; }

    internal TakeOverOptions ToTakeOver() =>
        new()
        {
            Basket = StartingBasket,
            Divisor = Divisor,
            TotalReturn = TotalReturnValue,
            NetReturn = NetReturnValue,
            History = History,
            TotalReturnHistory = TotalReturnHistory,
            NetReturnHistory = NetReturnHistory,
        };
}
