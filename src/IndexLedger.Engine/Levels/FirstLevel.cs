using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Levels;

/// <summary>The divisor and the levels of the base date.</summary>
internal sealed class FirstLevel(Rulebook rulebook)
{
    // Half of the last place of an official level.
    private const decimal OfficialRounding = 0.005m;

    private readonly decimal baseValue = Precision.Plain(rulebook.BaseValue);

    /// <summary>
    /// Where a divisor is taken over: given shares must fit it, and weights are put on its scale.
    /// </summary>
    public Basket FitToDivisor(Basket basket, bool sharesAreGiven)
    {
        if (rulebook.TakeOver?.Divisor is not { } divisor)
            return basket;

        if (sharesAreGiven)
        {
            RequireBaseValue(IndexFormulas.PriceReturn(basket.Value(), divisor), divisor);
            return basket;
        }

        if (!rulebook.HasBaseValue)
        {
            throw new MisfitException(
                "The first basket is set by weights or changed by a cap, so a divisor alone gives no level. "
                    + "Give --base-value too, or start from a basket of index shares with --starting-basket."
            );
        }

        decimal scale = baseValue * divisor / basket.Value();
        return new Basket(
            Array.ConvertAll(basket.Holdings, holding =>
                holding with
                {
                    Shares = Precision.Shares(holding.Shares * scale),
                }
            )
        );
    }

    public IEnumerable<Determination> Publish(Basket basket, Marks marks, LocalDate date)
    {
        var takeOver = rulebook.TakeOver ?? new TakeOver();
        decimal divisor = takeOver.Divisor is { } taken
            ? Precision.Divisor(taken)
            : IndexFormulas.BaseDivisor(basket.Value(), baseValue);
        decimal priceReturn = takeOver.Divisor is null ? baseValue : IndexFormulas.PriceReturn(basket.Value(), divisor);
        var levels = new IndexLevels(
            priceReturn,
            Precision.Plain(takeOver.TotalReturn ?? priceReturn),
            Precision.Plain(takeOver.NetReturn ?? priceReturn)
        );
        var reinvestment = new GrossAndNet(
            Precision.Divisor(levels.TotalReturn / priceReturn),
            Precision.Divisor(levels.NetReturn / priceReturn)
        );

        string cause = takeOver.Divisor is null ? $"base value {baseValue}" : "taken over";
        yield return new DivisorChanged(date, Before: 0, After: divisor, cause);
        yield return new LevelPublished(date, levels, divisor, reinvestment, marks, Dividends: null);
    }

    private void RequireBaseValue(decimal level, decimal divisor)
    {
        if (!rulebook.HasBaseValue || Math.Abs(level - baseValue) <= OfficialRounding)
            return;

        throw new MisfitException(
            $"The first basket and the divisor {divisor} give a level of {level:0.####}, and the base value is "
                + $"{baseValue}. "
                + "Check the basket, the closes and the divisor; or leave out the base value, or the divisor."
        );
    }
}

/// <summary>What a take-over states does not fit together.</summary>
internal sealed class MisfitException(string message) : RefusalException(message);
