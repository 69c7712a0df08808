using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Derived;

/// <summary>The next open's basket and divisor, with each close times a factor supplied for that day. It is on the underlying's scale, and has no base value.</summary>
internal sealed class FairValue : Derivation
{
    private readonly string field;

    public FairValue(Settings settings)
    {
        field = settings.Text("field", "fair_value_factor").ToLowerInvariant();
        settings.Binding.Needs(FactKind.Fields, field);
    }

    public override string ReadsBasketFor => "the closes to adjust";

    public override IndexLevels First(SeriesDay day, decimal baseValue) => Next(day).Item1;

    public override (IndexLevels, string) Next(SeriesDay day)
    {
        if (day.Parent.Terms.Rulebook.IsDerived || day.Parent.Terms.Rulebook.Currency != day.Index.Pricing.Currency)
        {
            throw new RefusalException(
                $"A fair value series needs an underlying with a basket, in its own currency. {day.Parent.Id} is not one."
            );
        }

        var open = (day.Parent.Engine ?? new(day.Parent.Terms, day.Index.Market))
            .NextOpen(day.Parent.On(day.Date).After)
            .After;
        var factors = open
            .Basket.Constituents()
            .Select(holding => (Holding: holding, Factor: FactorOf(holding.Id)))
            .ToList();
        int given = factors.Count(entry => entry.Factor is not null);
        if (given == 0)
        {
            throw new RefusalException(
                $"No constituent of {day.Parent.Id} has the field {field} on {day.Date:R}. Import that day's factors."
            );
        }

        decimal level =
            (open.Basket.Cash + factors.Sum(entry => entry.Holding.Value() * (entry.Factor ?? 1))) / open.Divisor;
        return (
            new(level, level * open.Reinvestment.Gross, level * open.Reinvestment.Net),
            $"the next open's basket, with a factor for {given} of {factors.Count} constituents"
        );

        // A factor speaks of one evening, so an older one is not carried.
        decimal? FactorOf(string id) =>
            day.Index.Market[id].Fields.GetValueOrDefault(field)?.On(day.Date, maxAgeDays: 0) is { } text
                ? (decimal)Worksheet.ParseNumber(text, $"field {field}", id, day.Date)
                : null;
    }
}
