using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Derived;

/// <summary>Holds a multiple of the underlying, and the rest in cash: borrowed if leveraged, lent if inverse.</summary>
internal sealed class Financed(Settings settings, decimal exposure) : WithInterest(settings)
{
    public static Financed Leveraged(Settings settings) =>
        new(settings, exposure: settings.Exact("factor", min: 1, max: 100));

    public static Financed Inverse(Settings settings) =>
        new(settings, exposure: -settings.Exact("factor", fallback: 1, min: Settings.AboveZero, max: 100));

    public static decimal Multiplier(decimal exposure, decimal growth, decimal interest)
    {
        decimal equityReturn = exposure * (growth - 1);
        decimal cashReturn = (1 - exposure) * interest;
        return 1 + equityReturn + cashReturn;
    }

    public override DerivedLevels Next(SeriesDay day)
    {
        decimal interest = Interest(day);
        string terms = $"; exposure {exposure}, and {1 - exposure} × {InterestInWords(day)}";
        return day.Compound(growth => Multiplier(exposure, growth, interest), terms);
    }
}
