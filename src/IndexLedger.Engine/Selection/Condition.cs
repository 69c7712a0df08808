using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Selection;

/// <summary>A test of one value. With no bounds or lists, it asks only that the value be there.</summary>
internal sealed class Condition
{
    private const string AtLeast = "at least";

    private readonly List<Bound> bounds = [];
    private readonly double? currentAtLeast;
    private readonly string? currency;
    private readonly string[] oneOf;
    private readonly string[] noneOf;
    private readonly bool isMetIfMissing;

    public Condition(Settings settings, bool required)
    {
        Value = settings.Value("value", required: required);
        ReadBound(settings, "at_least", AtLeast, (value, limit) => value >= limit);
        ReadBound(settings, "above", "above", (value, limit) => value > limit);
        ReadBound(settings, "at_most", "at most", (value, limit) => value <= limit);
        ReadBound(settings, "below", "below", (value, limit) => value < limit);
        currentAtLeast = settings.OptionalNumber("current_at_least");
        if (currentAtLeast is not null && !settings.Has("at_least"))
            settings.Problem("current_at_least", "current_at_least needs at_least beside it.");
        currency = settings.OptionalCurrency("currency");
        oneOf = settings.Texts("one_of");
        noneOf = settings.Texts("none_of");
        isMetIfMissing = settings.Has("or_missing") && settings.Flag("or_missing");
    }

    public string Value { get; }
    public bool HasBounds => bounds.Count > 0;

    /// <summary>Null where the candidate passes; else the value and the threshold that it failed.</summary>
    public string? WhyNot(Candidate candidate, Worksheet sheet)
    {
        if (sheet.Value(candidate, Value) is not { } given)
            return isMetIfMissing ? null : $"no {Value}";
        if (HasBounds && WhyOutOfBounds(candidate, sheet) is { } reason)
            return reason;
        bool hasLists = oneOf.Length + noneOf.Length > 0;
        return hasLists ? WhyNot(given.ToString() ?? "") : null;
    }

    public string? WhyNot(string text)
    {
        if (oneOf.Length > 0 && !oneOf.Contains(text, StringComparer.OrdinalIgnoreCase))
            return $"{Value} is {text}; it must be one of {Words.Some(oneOf)}";
        return noneOf.Contains(text, StringComparer.OrdinalIgnoreCase)
            ? $"{Value} is {text}, which is ruled out"
            : null;
    }

    public bool IsSupplied(Worksheet sheet) =>
        sheet.Remaining.Any(candidate => sheet.Value(candidate, Value) is not null);

    private void ReadBound(Settings settings, string key, string relation, Func<double, double, bool> holds)
    {
        if (settings.OptionalNumber(key) is { } limit)
            bounds.Add(new Bound(relation, limit, holds));
    }

    private string? WhyOutOfBounds(Candidate candidate, Worksheet sheet)
    {
        double number = sheet.RequiredNumber(candidate, Value);
        if (currency is not null)
            number /= (double)sheet.Pricing.Fx(currency, sheet.Date);
        foreach (var bound in bounds)
        {
            double? loweredLimit = candidate.IsCurrent && bound.Relation == AtLeast ? currentAtLeast : null;
            double limit = loweredLimit ?? bound.Limit;
            if (bound.Holds(Worksheet.RoundForTies(number), limit))
                continue;

            string reason = $"{Value} is {Words.Number(number)}; it must be {bound.Relation} {Words.Number(limit)}";
            if (currency is not null)
                reason += $" {currency}";
            if (loweredLimit is not null)
                reason += " for a current constituent";
            return reason;
        }
        return null;
    }

    private sealed record Bound(string Relation, double Limit, Func<double, double, bool> Holds);
}
