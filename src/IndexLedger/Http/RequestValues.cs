using System.Globalization;
using IndexLedger.Engine;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Http;

/// <summary>
/// Reads the values of queries and forms. One that is missing or empty gives null, or false. One that is there and
/// cannot be read is a bad request, never a default.
/// </summary>
internal static class RequestValues
{
    public static T? ParseOptional<T>(string? text, Func<string, T> parse) =>
        string.IsNullOrEmpty(text) ? default : UsageException.OnRefusal(() => parse(text));

    public static LocalDate? ParseDate(string? text) => ParseOptional<LocalDate?>(text, given => Dates.Parse(given));

    /// <summary>A date from a JSON body, held to the same limits as one given as text.</summary>
    public static LocalDate? ToLocalDate(DateOnly? date) => ParseDate(date?.ToString("O"));

    /// <summary>An instant, or the start of a date.</summary>
    public static Instant? ParsePeriodStart(string? text) =>
        ParseOptional<Instant?>(text, given => KnownAt.StartOf(given));

    /// <summary>An instant, or the end of a date.</summary>
    public static Instant? ParsePeriodEnd(string? text) => ParseOptional<Instant?>(text, given => KnownAt.EndOf(given));

    public static T? ParseChoice<T>(string? text)
        where T : struct, Enum => ParseOptional<T?>(text, given => Words.Choose<T>(given));

    public static bool ParseFlag(string? text)
    {
        if (string.IsNullOrEmpty(text))
            return false;
        if (bool.TryParse(text, out bool flag))
            return flag;
        throw new UsageException($"'{text}' is neither true nor false.");
    }

    public static long? ParseWholeNumber(string? text, long max = long.MaxValue)
    {
        if (string.IsNullOrEmpty(text))
            return null;
        if (long.TryParse(text, out long number) && number >= 0 && number <= max)
            return number;

        string range = max < long.MaxValue ? $"from 0 to {max:N0}" : "from 0";
        throw new UsageException($"'{text}' is not a whole number {range}.");
    }

    public static int? ParseCount(string? text, int max = int.MaxValue) => (int?)ParseWholeNumber(text, max);

    public static decimal? ParseDecimal(string? text)
    {
        if (string.IsNullOrEmpty(text))
            return null;
        if (decimal.TryParse(text, NumberStyles.Float, provider: null, out decimal number))
            return number;
        throw new UsageException($"'{text}' is not a number.");
    }

    /// <summary>Values with commas between.</summary>
    public static string[] ParseList(string? text) =>
        text?.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];

    /// <summary>A form sends a field that was left empty.</summary>
    public static string? NullIfEmpty(string? text) => text is "" ? null : text;
}
