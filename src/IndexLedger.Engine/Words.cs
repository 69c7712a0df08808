using System.Text.Json;

namespace IndexLedger.Engine;

/// <summary>How names and numbers read in files and messages.</summary>
public static class Words
{
    /// <summary>An enum value as users write it: <c>special_dividend</c>.</summary>
    public static string Name<T>(T value) where T : struct, Enum => Names<T>.ByValue[value];

    public static IReadOnlyCollection<string> NamesOf<T>() where T : struct, Enum => Names<T>.ByValue.Values;

    public static T? Parse<T>(string name) where T : struct, Enum =>
        Names<T>.ByName.TryGetValue(name, out var value) ? value : null;

    public static T Choose<T>(string name) where T : struct, Enum =>
        Parse<T>(name) ?? throw new RefusalException($"'{name}' is not one of {string.Join(", ", NamesOf<T>())}.");

    public static string Number(double value) => Math.Abs(value) >= 100_000 ? $"{value:N0}" : $"{value:G6}";

    public static string Number(decimal value) => $"{value:0.########}";

    public static string Percent(double fraction) => $"{fraction * 100:0.####}%";

    public static string Count(long count, string one, string? many = null) => $"{count:N0} {(count == 1 ? one : many ?? one + "s")}";

    /// <summary>The first few items, and how many more there are.</summary>
    public static string Some(IReadOnlyCollection<string> items, int most = 8) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most:N0} more" : "");

    private static class Names<T> where T : struct, Enum
    {
        public static readonly Dictionary<T, string> ByValue =
            Enum.GetValues<T>().ToDictionary(value => value, value => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()));

        public static readonly Dictionary<string, T> ByName =
            ByValue.ToDictionary(pair => pair.Value, pair => pair.Key, StringComparer.OrdinalIgnoreCase);
    }
}
