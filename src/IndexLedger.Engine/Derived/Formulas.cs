using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Derived;

/// <summary>The underlying, unhedged, in the rulebook's currency.</summary>
internal sealed class OtherCurrency : Derivation
{
    public override (IndexLevels, string) Next(SeriesDay day) =>
        day.Compound(growth => growth, $" in {day.Index.Pricing.Currency}");
}

/// <summary>A derivation that pays or earns a rate of interest.</summary>
internal abstract class WithInterest : Derivation
{
    protected WithInterest(Settings settings)
    {
        Rate = settings.Text("rate");
        settings.Binding.Needs(FactKind.Rates, Rate);
    }

    protected string Rate { get; }

    protected string InterestInWords(SeriesDay day) =>
        $"{Words.Percent((double)day.Interest(Rate))} interest for {Words.Count(day.Days, "day")}";
}

/// <summary>Holds <paramref name="exposure"/> times the underlying, and the rest in cash: borrowed if leveraged, lent if inverse.</summary>
internal sealed class Financed(Settings settings, decimal exposure) : WithInterest(settings)
{
    public override (IndexLevels, string) Next(SeriesDay day) =>
        day.Compound(
            growth => Multiplier(exposure, growth, day.Interest(Rate)),
            $"; exposure {exposure}, and {1 - exposure} × {InterestInWords(day)}"
        );

    public static decimal Multiplier(decimal exposure, decimal growth, decimal interest) =>
        1 + (exposure * (growth - 1)) + ((1 - exposure) * interest);
}

internal sealed class ExcessReturn(Settings settings) : WithInterest(settings)
{
    public override (IndexLevels, string) Next(SeriesDay day) =>
        day.Compound(growth => growth - day.Interest(Rate), $", less {InterestInWords(day)}");
}

internal enum DecrementMethod
{
    Simple,
    Compounded,
    FromReturn,
    Points,
}

/// <summary>The underlying less a yearly fee: a fraction, or for <see cref="DecrementMethod.Points"/> index points.</summary>
internal sealed class Decrement : Derivation
{
    private readonly DecrementMethod method;
    private readonly decimal fee;

    public Decrement(Settings settings)
    {
        method = settings.Choice<DecrementMethod>("method", DecrementMethod.Simple);
        fee = settings.Exact("fee", min: 0, max: method == DecrementMethod.Points ? 1e12m : 1);
    }

    public override (IndexLevels, string) Next(SeriesDay day)
    {
        decimal charge = fee * day.Days / 365;
        var (levels, working) = day.Compound(
            growth =>
                method switch
                {
                    DecrementMethod.Simple => growth * (1 - charge),
                    DecrementMethod.Compounded => Enumerable
                        .Repeat(1 - (fee / 365), day.Days)
                        .Aggregate(growth, (product, kept) => product * kept),
                    DecrementMethod.FromReturn => growth - charge,
                    _ => growth,
                },
            $", less {Words.Count(day.Days, "day")} of a yearly fee of {(method == DecrementMethod.Points ? $"{fee} points" : Words.Percent((double)fee))}"
        );
        return (method == DecrementMethod.Points ? levels.Map(level => level - charge) : levels, working);
    }
}
