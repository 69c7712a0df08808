namespace IndexLedger.Engine;

public static class Dates
{
    private static readonly LocalDate Epoch = new(1970, 1, 1);

    /// <summary>The date of a fact that has always held. Earlier than any date that a file may give.</summary>
    public static readonly LocalDate Beginning = new(1800, 1, 1);

    /// <summary>Later than any date that a file may give.</summary>
    public static readonly LocalDate End = new(2400, 1, 1);

    /// <summary>Days since 1970-01-01: the form in which long series hold their dates.</summary>
    public static int DayNumber(this LocalDate date) => Period.DaysBetween(Epoch, date);

    public static LocalDate FromDayNumber(int number) => Epoch.PlusDays(number);

    /// <summary>Null unless it is an ISO 8601 date from 1900 to 2199.</summary>
    public static LocalDate? TryParse(ReadOnlySpan<char> text) =>
        DateOnly.TryParseExact(text, "O", out var date) && date.Year is >= 1900 and <= 2199
            ? LocalDate.FromDateOnly(date)
            : null;

    public static LocalDate Parse(string text) =>
        TryParse(text) ?? throw new RefusalException($"'{text}' is not a date. Write it as 2021-03-19.");

    public static string Iso(this LocalDate date) => $"{date.Year:0000}-{date.Month:00}-{date.Day:00}";

    /// <summary>Every day after one date, through another.</summary>
    internal static IEnumerable<LocalDate> Between(LocalDate after, LocalDate through) =>
        after < through ? new DateInterval(after.PlusDays(1), through) : Array.Empty<LocalDate>();
}
