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
        where T : struct, Enum => IndexOf(Names<T>.All, name) is >= 0 and var at ? Unsafe.BitCast<int, T>(at) : null;

    public static T Choose<T>(string name)
        where T : struct, Enum =>
        Parse<T>(name) ?? throw new RefusalException($"'{name}' is not one of {string.Join(", ", NamesOf<T>())}.");

    public static string Number(double value) => Math.Abs(value) >= 100_000 ? $"{value:N0}" : $"{value:G6}";

    public static string Number(decimal value) => $"{value:0.########}";

    public static string Percent(double fraction) => $"{fraction * 100:0.####}%";

    public static string Count(long count, string one, string? many = null) =>
        $"{count:N0} {(count == 1 ? one : many ?? one + "s")}";

    /// <summary>The first few items, and how many more there are.</summary>
    public static string Some(IReadOnlyCollection<string> items, int most = 8) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most:N0} more" : "");

    private static int IndexOf(string[] names, string name) =>
        Array.FindIndex(names, other => other.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static string[] NamesIn(Type choices) =>
        Enum.GetValuesAsUnderlyingType(choices) is int[] values && values[^1] == values.Length - 1
            ? Array.ConvertAll(Enum.GetNames(choices), JsonNamingPolicy.SnakeCaseLower.ConvertName)
            : throw new NotSupportedException($"The values of {choices.Name} must count from zero.");

    // As little as possible is generic here: it is compiled anew for each enum whenever the program starts.
    private static class Names<T>
        where T : struct, Enum
    {
        public static readonly string[] All = NamesIn(typeof(T));
    }
}
