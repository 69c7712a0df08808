using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Selection;

/// <summary>A test of one value. With no bounds or lists, it asks only that the value be there.</summary>
internal sealed class Condition
{
    private readonly List<Bound> bounds = [];
    private readonly double? currentAtLeast;
    private readonly string? currency;
    private readonly string[] oneOf;
    private readonly string[] noneOf;

    public Condition(Settings settings, bool required)
    {
        Value = settings.Value("value", required: required);
        Add("at_least", "at least", (value, limit) => value >= limit);
        Add("above", "above", (value, limit) => value > limit);
        Add("at_most", "at most", (value, limit) => value <= limit);
        Add("below", "below", (value, limit) => value < limit);
        currentAtLeast = settings.OptionalNumber("current_at_least");
        if (currentAtLeast is not null && settings.Find("at_least") is null)
            settings.Problem("current_at_least", "current_at_least needs at_least beside it.");
        currency = settings.OptionalCurrency("currency");
        oneOf = settings.Texts("one_of");
        noneOf = settings.Texts("none_of");

        void Add(string key, string words, Func<double, double, bool> holds)
        {
            if (settings.OptionalNumber(key) is { } limit)
                bounds.Add(new(words, limit, holds));
        }
    }

    public string Value { get; }

    public bool HasBounds => bounds.Count > 0;

    /// <summary>Null where the candidate passes; else the value and the threshold that it failed.</summary>
    public string? WhyNot(Candidate candidate, Worksheet sheet)
    {
        if (sheet.Value(candidate, Value) is not { } given)
            return $"no {Value}";
        if (HasBounds && sheet.Number(candidate, Value) is { } number)
        {
            if (currency is not null)
                number /= (double)sheet.Pricing.Fx(currency, sheet.Date);
            foreach (var bound in bounds)
            {
                bool lowered = candidate.IsCurrent && currentAtLeast is not null && bound.Words == "at least";
                double limit = lowered ? currentAtLeast ?? 0 : bound.Limit;
                if (bound.Holds(Worksheet.Tied(number), limit))
                    continue;
                return $"{Value} is {Words.Number(number)}; it must be {bound.Words} {Words.Number(limit)}"
                    + (currency is null ? "" : $" {currency}")
                    + (lowered ? " for a current constituent" : "");
            }
        }
        return oneOf.Length + noneOf.Length > 0 ? WhyNot(given.ToString() ?? "") : null;
    }

    public string? WhyNot(string text) =>
        oneOf.Length > 0 && !oneOf.Contains(text, StringComparer.OrdinalIgnoreCase)
            ? $"{Value} is {text}; it must be one of {Words.Some(oneOf)}"
        : noneOf.Contains(text, StringComparer.OrdinalIgnoreCase) ? $"{Value} is {text}, which is ruled out"
        : null;

    public bool IsSupplied(Worksheet sheet) =>
        sheet.Remaining.Any(candidate => sheet.Value(candidate, Value) is not null);

    private sealed record Bound(string Words, double Limit, Func<double, double, bool> Holds);
}
