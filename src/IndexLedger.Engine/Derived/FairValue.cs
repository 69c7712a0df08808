using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Derived;

/// <summary>
/// The next open's basket and divisor, with each close times a factor supplied for that day. It is on the underlying's
/// scale, and has no base value.
/// </summary>
internal sealed class FairValue : Derivation
{
    private readonly string field;

    public FairValue(Settings settings)
    {
        field = settings.Text("field", fallback: "fair_value_factor").ToLowerInvariant();
        settings.Binding.Needs(FactKind.Fields, field);
    }

    public override string ReadsBasketFor => "the closes to adjust";

    public override IndexLevels First(SeriesDay day, decimal baseValue) => Next(day).Levels;

    public override DerivedLevels Next(SeriesDay day)
    {
        var underlying = day.Underlying;
        if (!underlying.HasBasket || underlying.Currency != day.Pricing.Currency)
        {
            throw new RefusalException(
                $"A fair value series needs an underlying with a basket, in its own currency. "
                    + $"{underlying.Id} is not one."
            );
        }

        var open = underlying.NextOpen(underlying.On(day.Date).After, day.Pricing.Market);
        var constituents = open.Basket.Constituents().ToList();
        var factors = constituents.ConvertAll(holding => FactorOf(holding.Id, day));
        int given = factors.Count(factor => factor is not null);
        if (given == 0)
        {
            throw new RefusalException(
                $"No constituent of {underlying.Id} has the field {field} on {day.Date:R}. Import that day's factors."
            );
        }

        decimal fairValue = constituents.Zip(factors, (holding, factor) => holding.Value() * (factor ?? 1)).Sum();
        decimal priceReturn = (open.Basket.Cash + fairValue) / open.Divisor;
        decimal totalReturn = priceReturn * open.Reinvestment.Gross;
        decimal netReturn = priceReturn * open.Reinvestment.Net;
        string working = $"the next open's basket, with a factor for {given} of {factors.Count} constituents";
        return new DerivedLevels(new IndexLevels(priceReturn, totalReturn, netReturn), working);
    }

    private decimal? FactorOf(string id, SeriesDay day)
    {
        // A factor speaks of one evening, so an older one is not carried.
        string? text = day.Pricing.Market[id].Fields.GetValueOrDefault(field)?.On(day.Date, maxAgeDays: 0);
        return text is null ? null : (decimal)Worksheet.ParseNumber(text, $"field {field}", id, day.Date);
    }
}
