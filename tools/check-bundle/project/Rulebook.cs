/// <summary>The few settings that the rules need. A stored rulebook is regular enough to read by lines.</summary>
internal sealed record Rulebook(string Yaml, DateOnly From = default, long? Case = null)
{
    public bool IsDerived { get; } = Regex.IsMatch(Yaml, "(?m)^derived:");
    public string Currency { get; } = Setting(Yaml, "^currency") ?? throw new Fault("the rulebook has no currency");
    public double BaseValue => Number("^base_value") ?? throw new Fault("the rulebook has no base value");

    public double? Policy(string key) => Number($"^recalculation:\n(?:  .*\n)*?  {key}");

    public double? TakenOver(string key) => Number($"^take_over:\n(?:  .*\n)*?  {key}");

    private static string? Setting(string yaml, string path) =>
        Regex.Match(yaml, $"(?m){path}: (.+)") is { Success: true } match ? match.Groups[1].Value : null;

    private double? Number(string path) =>
        Setting(Yaml, path)?.Replace("_", "") is { } text
            ? double.Parse(text.TrimEnd('%'), InvariantCulture) / (text.EndsWith('%') ? 100 : 1)
            : null;
}
