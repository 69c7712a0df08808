using System.Globalization;
using System.Text.RegularExpressions;

namespace IndexLedger.Files.Input;

/// <summary>A date as it is written, with what it would be in each order of day, month and year. Null in an order that makes no date of it.</summary>
/// <param name="Remark">What was assumed in reading it, if anything.</param>
internal sealed partial record DateText(
    LocalDate? Dmy,
    LocalDate? Mdy,
    LocalDate? Ymd,
    bool NeedsOrder,
    string? Remark = null
)
{
    private const string ShortYears = "two-digit years are taken as 1950 to 2049";
    private static readonly LocalDate SerialZero = new(1899, 12, 30);
    private static readonly string[] Months = [.. DateTimeFormatInfo.InvariantInfo.MonthNames.Take(12)];

    public LocalTime? Time { get; private init; }

    public Offset? Offset { get; private init; }

    /// <summary>The date, where its spelling leaves no doubt about the order.</summary>
    public LocalDate? Plain => NeedsOrder ? null : Dmy;

    public LocalDate? In(DateOrder order) =>
        order switch
        {
            DateOrder.Dmy => Dmy,
            DateOrder.Mdy => Mdy,
            _ => Ymd,
        };

    /// <summary>Null where it is no date from 1900 to 2199 in any order.</summary>
    public static DateText? Read(ReadOnlySpan<char> text)
    {
        if (OfIsoTime(text) is { } usual)
            return usual;
        if (text.Length is < 5 or > 64 || Pattern().Match(text.ToString()) is not { Success: true, Groups: var parts })
            return null;
        var date =
            parts["serial"].Success ? OfSerial(parts["serial"].Value)
            : parts["run"].Success ? OfDigits(parts["run"].Value)
            : OfParts(parts["a"].Value, parts["b"].Value, parts["c"].Value);
        if (date is null || (date.Dmy ?? date.Mdy ?? date.Ymd) is null)
            return null;
        if (!parts["hour"].Success)
            return date;

        var (hour, minute, second) = (Whole("hour"), Whole("minute"), Whole("second"));
        if (parts["half"].Success)
            hour = hour is < 1 or > 12 ? 24 : (hour % 12) + (parts["half"].Value is ['p' or 'P', ..] ? 12 : 0);
        int east = ((Whole("offsetHours") * 60) + Whole("offsetMinutes")) * 60;
        return hour > 23 || minute > 59 || second > 59 || east > 18 * 3600
            ? null
            : date with
            {
                Time = LocalTime.FromHourMinuteSecondNanosecond(
                    hour,
                    minute,
                    second,
                    int.Parse(parts["fraction"].Value.PadRight(9, '0'))
                ),
                Offset =
                    parts["sign"].Success || parts["utc"].Success
                        ? NodaTime.Offset.FromSeconds(parts["sign"].Value == "-" ? -east : east)
                        : null,
            };

        int Whole(string name) => parts[name].Success ? int.Parse(parts[name].ValueSpan) : 0;
    }

    /// <summary>The form in which ticks come by the million, read without the pattern.</summary>
    private static DateText? OfIsoTime(ReadOnlySpan<char> text)
    {
        if (
            text is not [_, _, _, _, '-', _, _, '-', _, _, 'T', _, _, ':', _, _, ':', _, _, _, ..]
            || Engine.Dates.TryParse(text[..10]) is not { } date
        )
        {
            return null;
        }

        var (fraction, east) = text switch
        {
            [.., 'Z'] => (19..^1, 0),
            [.., ('+' or '-') and var sign, _, _, ':', _, _]
                when text.Length >= 25
                    && Digits(text[^5..^3]) is >= 0 and < 18 and var hours
                    && Digits(text[^2..]) is >= 0 and < 60 and var minutes => (
                19..^6,
                ((hours * 60) + minutes) * (sign == '-' ? -60 : 60)
            ),
            _ => (0..1, 0),
        };
        int nanoseconds = text[fraction] switch
        {
            [] => 0,
            ['.', .. { Length: >= 1 and <= 9 } digits] => Digits(digits) * (int)Math.Pow(10, 9 - digits.Length),
            _ => -1,
        };
        return
            (Digits(text[11..13]), Digits(text[14..16]), Digits(text[17..19]), nanoseconds)
                is
                    (>= 0 and < 24, >= 0 and < 60, >= 0 and < 60, >= 0)
                    and var (hour, minute, second, _)
            ? new(date, date, date, NeedsOrder: false)
            {
                Time = LocalTime.FromHourMinuteSecondNanosecond(hour, minute, second, nanoseconds),
                Offset = NodaTime.Offset.FromSeconds(east),
            }
            : null;

        static int Digits(ReadOnlySpan<char> digits) =>
            int.TryParse(digits, NumberStyles.None, null, out int number) ? number : -1;
    }

    private static DateText? OfSerial(string days) =>
        int.Parse(days) is >= 18_264 and <= 73_050 and var count
            ? Certain(SerialZero.PlusDays(count), "dates are Excel's day numbers, counted from 1900")
            : null;

    private static DateText? OfDigits(string digits) =>
        Date(digits[..4], digits[4..6], digits[6..]) is { } date
            ? Certain(date)
            : OfParts(digits[..2], digits[2..4], digits[4..]);

    private static DateText? OfParts(string a, string b, string c)
    {
        if (a.Length == 4 && char.IsAsciiDigit(a[0]))
            return Certain(Date(a, b, c));
        string? remark = c.Length == 2 ? ShortYears : null;
        if (char.IsLetter(a[0]))
            return Certain(Date(c, a, b), remark);
        // 19-Mar-21 is how spreadsheets write a day first. Only the option makes it a year.
        if (char.IsLetter(b[0]))
        {
            return Date(c, b, a) is var named
                ? new(named, named, c.Length == 2 ? Date(a, b, c) : named, NeedsOrder: false, remark)
                : null;
        }

        return new(Date(c, b, a), Date(c, a, b), Date(a, b, c), NeedsOrder: true, remark);
    }

    private static DateText Certain(LocalDate? date, string? remark = null) =>
        new(date, date, date, NeedsOrder: false, remark);

    private static LocalDate? Date(string yearText, string monthText, string dayText)
    {
        if (
            yearText.Length is not (2 or 4)
            || dayText.Length > 2
            || !int.TryParse(yearText, out int year)
            || !int.TryParse(dayText, out int day)
        )
        {
            return null;
        }

        if (!int.TryParse(monthText, out int month))
            month = Array.FindIndex(Months, name => name.StartsWith(monthText, StringComparison.OrdinalIgnoreCase)) + 1;
        if (yearText.Length == 2)
            year += year < 50 ? 2000 : 1900;
        return
            year is >= 1900 and <= 2199
            && month is >= 1 and <= 12
            && day >= 1
            && day <= CalendarSystem.Iso.GetDaysInMonth(year, month)
            ? new(year, month, day)
            : null;
    }

    [GeneratedRegex(
        """
            ^'?(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?
            (?: (?<serial>[0-9]{5})(?:[.,][0-9]+)?$
              | (?<run>[0-9]{8})(?:\.0$)?
              | (?<a>[0-9]{1,2})(?<b>[a-z]{3})(?<c>[0-9]{2,4})
              | (?<a>[0-9]{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?[-/.,\s年]{1,2}(?<b>[0-9]{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/.,\s月]{1,2}(?<c>[0-9]{1,4})[.日]? )
            (?: [T\s,_]{1,3}(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(?::(?<second>[0-9]{2})(?:[.,](?<fraction>[0-9]{1,9}))?)?\s*(?<half>[ap]m)?\s*
                (?: (?<utc>z|utc|gmt)?(?:(?<sign>[-+])(?<offsetHours>[0-9]{1,2}):?(?<offsetMinutes>[0-9]{2})?)? | [a-z]{1,3}t ) )?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Pattern();
}
