using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Rulebooks;

/// <summary>How an index goes on from one that was calculated elsewhere: the key <c>take_over</c>.</summary>
internal sealed record TakeOver
{
    public const string Key = "take_over";

    private const decimal LargestLevel = 1e12m;

    /// <summary>The name of the supplied basket that it holds until its first review.</summary>
    public string? Basket { get; init; }

    /// <summary>After the base date's close. With the basket, it gives the first level.</summary>
    public decimal? Divisor { get; init; }

    /// <summary>The first level; by default that of price return.</summary>
    public decimal? TotalReturn { get; init; }

    /// <inheritdoc cref="TotalReturn"/>
    public decimal? NetReturn { get; init; }

    public InheritedSeries? History { get; init; }

    /// <summary>Whether the first level can be known without a base value.</summary>
    public bool SetsLevel => Divisor is not null || History?.PriceReturn is not null;

    public static TakeOver Read(Settings settings)
    {
        decimal? Level(string key) =>
            settings.Has(key) ? settings.Exact(key, min: Settings.AboveZero, max: LargestLevel) : null;

        return new TakeOver
        {
            Basket = settings.OptionalText("basket"),
            Divisor = settings.Has("divisor") ? settings.Exact("divisor", min: Settings.AboveZero) : null,
            TotalReturn = Level("total_return"),
            NetReturn = Level("net_return"),
            History = settings.OptionalSection("history", InheritedSeries.Read),
        };
    }
}

/// <summary>The imported series that have the levels from before the base date.</summary>
internal sealed record InheritedSeries(string? PriceReturn, string? TotalReturn, string? NetReturn)
{
    public static InheritedSeries Read(Settings settings) =>
        new(
            settings.OptionalText("price_return"),
            settings.OptionalText("total_return"),
            settings.OptionalText("net_return")
        );
}
