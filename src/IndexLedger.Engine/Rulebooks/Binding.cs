using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Rulebooks;

/// <summary>An input that a rulebook reads.</summary>
/// <param name="Name">The field, attribute, universe or series; <c>volume</c> for prices; empty for the kind as a whole.</param>
/// <param name="Required">A review stops without it. Otherwise the rule that reads it is left out, with a notice.</param>
public sealed record InputNeed(FactKind Kind, string Name, bool Required)
{
    public override string ToString() =>
        Kind switch
        {
            FactKind.Securities => $"the attribute {Name} of securities",
            FactKind.Fields => $"the field {Name}",
            FactKind.Members => $"the universe {Name}",
            FactKind.Rates => $"the rate {Name}",
            FactKind.Shares => "share counts",
            FactKind.Prices => Name.Length > 0 ? "volumes in the price files" : "closing prices",
            FactKind.Fx => Name.Length > 0
                ? "exchange rates, with one-month forwards"
                : "exchange rates, for securities in other currencies",
            FactKind.Actions => "corporate actions",
            FactKind.Withholding => "withholding rates",
            _ => Words.Name(Kind),
        };
}

/// <summary>What is learned while one version of a rulebook is read.</summary>
internal sealed class Binding(List<RulebookProblem> problems)
{
    private readonly List<InputNeed> inputs = [];

    public List<RulebookProblem> Problems => problems;

    /// <summary>The values that earlier steps have made.</summary>
    public List<string> Defined { get; } = [];

    public bool IsRanked { get; set; }

    /// <summary>How far before a reference date the steps read; null where they read no history or field.</summary>
    public int? LookbackMonths { get; private set; }

    public IReadOnlyList<InputNeed> Inputs =>
        [
            .. inputs
                .GroupBy(need => (need.Kind, need.Name))
                .Select(same => same.First() with { Required = same.Any(need => need.Required) }),
        ];

    public void Needs(FactKind kind, string name = "", bool required = true)
    {
        inputs.Add(new(kind, name, required));
        if (kind == FactKind.Fields)
            LooksBack(0);
    }

    public void LooksBack(int months) => LookbackMonths = Math.Max(LookbackMonths ?? 0, months);
}
