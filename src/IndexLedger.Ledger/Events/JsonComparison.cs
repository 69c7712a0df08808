using System.Globalization;
using System.Text.Json;

namespace IndexLedger.Ledger.Events;

/// <summary>
/// Compares results as they would be stored. Scores use floating point, whose last digits can differ between
/// processors.
/// </summary>
internal static class JsonComparison
{
    private const double NumberTolerance = 1e-12;

    // A review's inputs are text, rounded to 12 digits.
    private const double TextTolerance = 1e-10;

    private const int LongestExcerpt = 60;

    public static bool AreEquivalent(object? one, object? other) =>
        ReferenceEquals(one, other) || FirstDifference(Serialize(one), Serialize(other)) is null;

    /// <summary>Where two JSON values first differ, with both values; null where they do not.</summary>
    public static string? FirstDifference(byte[] recorded, byte[] replayed)
    {
        if (recorded.AsSpan().SequenceEqual(replayed))
            return null;
        using var recordedJson = JsonDocument.Parse(recorded);
        using var replayedJson = JsonDocument.Parse(replayed);
        return Compare(recordedJson.RootElement, replayedJson.RootElement)?.TrimStart('.');
    }

    private static byte[] Serialize(object? value) => JsonSerializer.SerializeToUtf8Bytes(value, LedgerJson.Options);

    /// <returns>The path to the first difference, and what it is; null where there is none.</returns>
    private static string? Compare(JsonElement recorded, JsonElement replayed)
    {
        if (recorded.ValueKind != replayed.ValueKind)
            return DescribeBoth(recorded, replayed);
        return recorded.ValueKind switch
        {
            JsonValueKind.Object => CompareObjects(recorded, replayed),
            JsonValueKind.Array => CompareArrays(recorded, replayed),
            JsonValueKind.Number when !AreNumbersEquivalent(recorded, replayed) => DescribeBoth(recorded, replayed),
            JsonValueKind.String when !AreTextsEquivalent(recorded, replayed) => DescribeBoth(recorded, replayed),
            _ => null,
        };
    }

    private static string? CompareObjects(JsonElement recorded, JsonElement replayed)
    {
        foreach (var property in recorded.EnumerateObject())
        {
            if (!replayed.TryGetProperty(property.Name, out var value))
                return $".{property.Name} is not in the replay";
            if (Compare(property.Value, value) is { } difference)
                return $".{property.Name}{difference}";
        }
        return recorded.GetPropertyCount() == replayed.GetPropertyCount() ? null : " lacks a part that the replay has";
    }

    private static string? CompareArrays(JsonElement recorded, JsonElement replayed)
    {
        if (recorded.GetArrayLength() != replayed.GetArrayLength())
            return $" has {recorded.GetArrayLength()} entries, and the replay {replayed.GetArrayLength()}";
        var pairs = recorded.EnumerateArray().Zip(replayed.EnumerateArray());
        foreach (var (index, pair) in pairs.Index())
        {
            if (Compare(pair.First, pair.Second) is { } difference)
                return $"[{index}]{difference}";
        }
        return null;
    }

    private static bool AreNumbersEquivalent(JsonElement one, JsonElement other) =>
        IsNear(one.GetDouble(), other.GetDouble(), NumberTolerance);

    private static bool AreTextsEquivalent(JsonElement one, JsonElement other) =>
        one.ValueEquals(other.GetString()) || IsNear(ParseOrNaN(one), ParseOrNaN(other), TextTolerance);

    private static double ParseOrNaN(JsonElement text) =>
        double.TryParse(text.GetString(), NumberStyles.Float, provider: null, out double number) ? number : double.NaN;

    private static bool IsNear(double one, double other, double tolerance) =>
        Math.Abs(one - other) <= tolerance * Math.Max(Math.Abs(one), Math.Abs(other));

    private static string DescribeBoth(JsonElement recorded, JsonElement replayed) =>
        $" is {Excerpt(recorded)}, and the replay gives {Excerpt(replayed)}";

    private static string Excerpt(JsonElement value)
    {
        string text = value.GetRawText();
        return text.Length > LongestExcerpt ? $"{text[..LongestExcerpt]}…" : text;
    }
}
