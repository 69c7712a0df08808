using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Derived;

/// <summary>A derivation that pays or earns a rate of interest.</summary>
internal abstract class WithInterest : Derivation
{
    private readonly string rate;

    protected WithInterest(Settings settings)
    {
        rate = settings.Text("rate");
        settings.Binding.Needs(FactKind.Rates, rate);
    }

    protected decimal Interest(SeriesDay day) => day.Interest(rate);

    protected string InterestInWords(SeriesDay day) =>
        $"{Words.Percent((double)Interest(day))} interest for {Words.Count(day.Days, "day")}";
}
