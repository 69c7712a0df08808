using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Derived;

/// <summary>The underlying, bought with borrowed money.</summary>
internal sealed class ExcessReturn(Settings settings) : WithInterest(settings)
{
    public override DerivedLevels Next(SeriesDay day)
    {
        decimal interest = Interest(day);
        return day.Compound(growth => growth - interest, $", less {InterestInWords(day)}");
    }
}
