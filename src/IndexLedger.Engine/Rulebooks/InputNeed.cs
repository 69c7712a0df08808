using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Rulebooks;

/// <summary>An input that a rulebook reads.</summary>
/// <param name="Name">
/// The field, attribute, universe or series; <c>volume</c> for prices; empty for the kind as a whole.
/// </param>
/// <param name="Required">A review stops without it. Otherwise the rule is left out, with a notice.</param>
public sealed record InputNeed(FactKind Kind, string Name, bool Required)
{
    public override string ToString() =>
        Kind switch
        {
            FactKind.Securities => $"the attribute {Name} of securities",
            FactKind.Fields => $"the field {Name}",
            FactKind.Members => $"the universe {Name}",
            FactKind.Baskets => $"the supplied basket {Name}",
            FactKind.Rates => $"the rate {Name}",
            FactKind.Shares => "share counts",
            FactKind.Prices when Name.Length > 0 => "volumes in the price files",
            FactKind.Prices => "closing prices",
            FactKind.Fx when Name.Length > 0 => "exchange rates, with one-month forwards",
            FactKind.Fx => "exchange rates, for securities in other currencies",
            FactKind.Actions => "corporate actions",
            FactKind.Withholding => "withholding rates",
            _ => Words.Name(Kind),
        };

    internal static List<InputNeed> In(Binding binding) =>
        [.. binding.Requirements.Select(need => new InputNeed(need.Kind, need.Name, need.Required))];
}
