using System.Globalization;
using System.Text.Json;

namespace IndexLedger.Ledger.Events;

/// <summary>Compares results as they would be stored. Scores use floating point, whose last digits can differ between processors.</summary>
internal static class Sameness
{
    private const double NumberTolerance = 1e-12;

    // A review's inputs are text, rounded to 12 digits.
    private const double TextTolerance = 1e-10;

    public static bool AreSame(object? one, object? other) =>
        ReferenceEquals(one, other) || FirstDifference(Json(one), Json(other)) is null;

    /// <summary>Where two JSON values first differ, with both values; null where they do not.</summary>
    public static string? FirstDifference(byte[] recorded, byte[] replayed)
    {
        if (recorded.AsSpan().SequenceEqual(replayed))
            return null;
        using JsonDocument one = JsonDocument.Parse(recorded),
            other = JsonDocument.Parse(replayed);
        return Difference(one.RootElement, other.RootElement)?.TrimStart('.');
    }

    private static byte[] Json(object? value) => JsonSerializer.SerializeToUtf8Bytes(value, LedgerJson.Options);

    private static string? Difference(JsonElement one, JsonElement other)
    {
        switch (one.ValueKind == other.ValueKind ? one.ValueKind : JsonValueKind.Undefined)
        {
            case JsonValueKind.Object:
                foreach (var property in one.EnumerateObject())
                {
                    if (!other.TryGetProperty(property.Name, out var value))
                        return $".{property.Name} is not in the replay";
                    if (Difference(property.Value, value) is { } difference)
                        return $".{property.Name}{difference}";
                }
                return one.GetPropertyCount() == other.GetPropertyCount() ? null : " lacks a part that the replay has";
            case JsonValueKind.Array:
                if (one.GetArrayLength() != other.GetArrayLength())
                    return $" has {one.GetArrayLength()} entries, and the replay {other.GetArrayLength()}";
                return one.EnumerateArray()
                    .Zip(other.EnumerateArray())
                    .Select(
                        (pair, at) =>
                            Difference(pair.First, pair.Second) is { } difference ? $"[{at}]{difference}" : null
                    )
                    .FirstOrDefault(difference => difference is not null);
            case JsonValueKind.Number when IsNear(one.GetDouble(), other.GetDouble(), NumberTolerance):
            case JsonValueKind.String
                when one.ValueEquals(other.GetString()) || IsNear(Parse(one), Parse(other), TextTolerance):
            case JsonValueKind.True or JsonValueKind.False or JsonValueKind.Null:
                return null;
            default:
                return $" is {Short(one)}, and the replay gives {Short(other)}";
        }
    }

    private static double Parse(JsonElement text) =>
        double.TryParse(text.GetString(), NumberStyles.Float, null, out double number) ? number : double.NaN;

    private static bool IsNear(double one, double other, double tolerance) =>
        Math.Abs(one - other) <= tolerance * Math.Max(Math.Abs(one), Math.Abs(other));

    private static string Short(JsonElement value) =>
        value.GetRawText() is { Length: > 60 } text ? $"{text[..60]}…" : value.GetRawText();
}
