namespace IndexLedger.Engine.Derived;

/// <summary>The underlying, unhedged, in the rulebook's currency.</summary>
internal sealed class OtherCurrency : Derivation
{
    public override DerivedLevels Next(SeriesDay day) => day.Compound(growth => growth, $" in {day.Pricing.Currency}");
}
