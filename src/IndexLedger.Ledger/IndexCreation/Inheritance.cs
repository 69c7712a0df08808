using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.IndexCreation;

/// <summary>Makes sure that an index goes on from the levels that it inherits.</summary>
internal sealed class Inheritance(Rulebook rulebook, ImportedLevels imported)
{
    // On the base date itself, more than this is no wrong close but another series, or a wrong divisor.
    private const decimal WidestGap = 0.01m;

    // From the last level before the base date.
    private const decimal WidestMove = 0.25m;

    private const decimal BasisPoints = 10_000;

    private readonly LocalDate baseDate = rulebook.BaseDate ?? Dates.End;
    private readonly TakeOver takeOver = rulebook.TakeOver ?? new TakeOver();

    /// <summary>Each return type that is given no first level takes its series' level of the base date.</summary>
    public RulebookFile WithFirstLevels(RulebookFile file)
    {
        var history = takeOver.History;
        bool hasPriceReturn = rulebook.HasBaseValue || takeOver.Divisor is not null;
        decimal? priceReturn = FirstLevel(history?.PriceReturn, hasPriceReturn, "--base-value");
        var ofDividends = new TakeOverOptions
        {
            TotalReturn = FirstLevel(
                history?.TotalReturn,
                rulebook.IsDerived || takeOver.TotalReturn is not null,
                "--total-return-value"
            ),
            NetReturn = FirstLevel(
                history?.NetReturn,
                rulebook.IsDerived || takeOver.NetReturn is not null,
                "--net-return-value"
            ),
        };
        return ofDividends.ApplyTo(file).With(universe: null, baseDate: null, priceReturn);
    }

    /// <returns>A note on each series that the first levels miss by more than its rounding.</returns>
    /// <exception cref="RefusalException">They miss one by far.</exception>
    public List<string> Check(IndexLevels first)
    {
        string?[] notes =
        [
            Check(takeOver.History?.PriceReturn, first.PriceReturn),
            Check(takeOver.History?.TotalReturn, first.TotalReturn),
            Check(takeOver.History?.NetReturn, first.NetReturn),
        ];
        return [.. notes.OfType<string>()];
    }

    private decimal? FirstLevel(string? series, bool isGiven, string option)
    {
        if (series is null)
            return null;

        var levels = imported.Require(series);
        if (levels.Keys.First() >= baseDate)
        {
            throw new RefusalException(
                $"The series {series} has no level before the base date, {baseDate:R}, and so no history to carry."
            );
        }

        if (isGiven)
            return null;

        return levels.TryGetValue(baseDate, out decimal level)
            ? level
            : throw new RefusalException(
                $"The series {series} has no level on the base date, {baseDate:R}. Import it, or give {option}."
            );
    }

    private string? Check(string? series, decimal first)
    {
        if (series is null)
            return null;

        var (date, level) = imported.Of(series).Last(day => day.Key <= baseDate);
        decimal gap = Math.Abs((first / level) - 1);
        string both = $"{series} has {level} on {date:R}, and the index would start from {first:0.####}";
        if (gap > (date == baseDate ? WidestGap : WidestMove))
        {
            throw new RefusalException(
                $"Nothing was recorded: {both}. Check the series, and the first level or the divisor."
            );
        }

        bool isWithinRounding =
            Math.Abs(first - level) <= Precision.HalfOfLastPlace(Math.Clamp((int)level.Scale, 2, 8));
        return date < baseDate || isWithinRounding
            ? null
            : $"The series {both}, which is {gap * BasisPoints:0.##} bp away.";
    }
}
