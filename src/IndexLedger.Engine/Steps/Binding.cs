using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Steps;

/// <summary>An input that a step reads.</summary>
internal sealed record Requirement(FactKind Kind, string Name, bool Required);

/// <summary>What is learned while one version of a rulebook is read.</summary>
internal sealed class Binding
{
    private readonly List<Requirement> requirements = [];

    /// <summary>The values that earlier steps have made.</summary>
    public List<string> Defined { get; } = [];

    public bool IsRanked { get; set; }

    /// <summary>True while reading the screens of the universe, which see no prices and require no input.</summary>
    public bool IsBeforePricing { get; set; }

    /// <summary>How far before a reference date the steps read; null where they read no history or field.</summary>
    public int? LookbackMonths { get; private set; }

    /// <summary>Each input once. It is required if any step requires it.</summary>
    public IEnumerable<Requirement> Requirements =>
        requirements
            .GroupBy(requirement => (requirement.Kind, requirement.Name))
            .Select(same => same.First() with { Required = same.Any(requirement => requirement.Required) });

    public void Needs(FactKind kind, string name = "", bool required = true)
    {
        requirements.Add(new Requirement(kind, name, required));
        if (kind == FactKind.Fields)
            LooksBack(months: 0);
    }

    public void LooksBack(int months) => LookbackMonths = Math.Max(LookbackMonths ?? 0, months);
}
