using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Providers;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>Makes holdings of the rows of a provider's constituent file, to set beside ours.</summary>
internal static class TheirBasket
{
    /// <summary>The level that their constituents and their divisor give; null where they give no divisor.</summary>
    public static decimal? LevelOf(IReadOnlyList<ProviderHolding> provided, Basket ours, string currency)
    {
        var holdings = Complete(provided, HoldingsOf(ours, currency), currency).Values;
        return DivisorOf(provided) is { } divisor
            ? Precision.Level(holdings.Sum(holding => holding.Value()) / divisor)
            : null;
    }

    public static Dictionary<string, Holding> HoldingsOf(Basket basket, string currency) =>
        basket.ConstituentsAndCash(currency).ToDictionary(holding => holding.Id);

    /// <summary>What their file leaves out is taken to be as ours. Two rows of one security are one holding.</summary>
    public static Dictionary<string, Holding> Complete(
        IReadOnlyList<ProviderHolding> provided,
        Dictionary<string, Holding> ours,
        string indexCurrency
    )
    {
        var rates = ours
            .Values.DistinctBy(holding => holding.Currency)
            .ToDictionary(holding => holding.Currency, holding => holding.Fx);
        rates[indexCurrency] = 1;
        Dictionary<string, Holding> holdings = [];
        foreach (var row in provided)
        {
            string currency = row.Currency ?? ours.GetValueOrDefault(row.Id).Currency ?? indexCurrency;
            decimal fx = row.Fx
                ?? (
                    rates.TryGetValue(currency, out decimal rate)
                        ? rate
                        : throw new RefusalException(
                            $"Their {row.Id} is in {currency} on {row.Date:R}, and the file has no rate. Give it a "
                                + "column fx."
                        )
                );
            var holding = new Holding(row.Id, row.Shares, row.Price, currency, fx);
            if (holdings.TryGetValue(row.Id, out var other) && (other.Price, other.Fx) != (holding.Price, holding.Fx))
            {
                throw new RefusalException(
                    $"Their files give {row.Id} twice on {row.Date:R}, at {other.Price} and at {row.Price}. Keep one."
                );
            }

            holdings[row.Id] = holding with { Shares = holding.Shares + other.Shares };
        }

        return holdings;
    }

    /// <summary>Every row repeats it.</summary>
    public static decimal? DivisorOf(IReadOnlyList<ProviderHolding> provided) =>
        provided.Select(row => row.Divisor).OfType<decimal>().Distinct().ToList() switch
        {
            [] => null,
            [var only] => only,
            var several => throw new RefusalException(
                $"Their constituents of {provided[0].Date:R} have more than one divisor: "
                    + $"{Words.Some(several.ConvertAll(each => $"{each}"))}."
            ),
        };
}
