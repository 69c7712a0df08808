using System.Runtime.CompilerServices;
using System.Text.Json;

namespace IndexLedger.Engine;

/// <summary>How names and numbers read in files and messages.</summary>
public static class Words
{
    /// <summary>An enum value as users write it: <c>special_dividend</c>.</summary>
    public static string Name<T>(T value)
        where T : struct, Enum => Names<T>.All[Unsafe.BitCast<T, int>(value)];

    public static IReadOnlyCollection<string> NamesOf<T>()
        where T : struct, Enum => Names<T>.All;

    public static T? Parse<T>(string name)
        where T : struct, Enum
    {
        int number = IndexOf(Names<T>.All, name);
        return number >= 0 ? Unsafe.BitCast<int, T>(number) : null;
    }

    public static T Choose<T>(string name)
        where T : struct, Enum =>
        Parse<T>(name) ?? throw new RefusalException($"'{name}' is not one of {string.Join(", ", NamesOf<T>())}.");

    public static string Number(double value) => Math.Abs(value) >= 100_000 ? $"{value:N0}" : $"{value:G6}";

    public static string Number(decimal value) => $"{value:0.########}";

    public static string Percent(double fraction) => $"{fraction * 100:0.####}%";

    public static string Count(long count, string one, string? many = null)
    {
        string noun = count == 1 ? one : many ?? $"{one}s";
        return $"{count:N0} {noun}";
    }

    /// <summary>The first few items, and how many more there are.</summary>
    public static string Some(IReadOnlyCollection<string> items, int most = 8) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most:N0} more" : "");

    private static int IndexOf(string[] names, string name) =>
        Array.FindIndex(names, other => other.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static string[] NamesIn(Type choices)
    {
        bool countsFromZero =
            Enum.GetValuesAsUnderlyingType(choices) is int[] values && values[^1] == values.Length - 1;
        if (!countsFromZero)
            throw new NotSupportedException($"The values of {choices.Name} must count from zero.");
        return Array.ConvertAll(Enum.GetNames(choices), JsonNamingPolicy.SnakeCaseLower.ConvertName);
    }

    // As little as possible is generic here: it is compiled anew for each enum whenever the program starts.
    private static class Names<T>
        where T : struct, Enum
    {
        public static readonly string[] All = NamesIn(typeof(T));
    }
}
