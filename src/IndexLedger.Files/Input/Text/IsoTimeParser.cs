using System.Globalization;
using IndexLedger.Engine;

namespace IndexLedger.Files.Input;

/// <summary>
/// Reads 2021-03-19T15:30:00.5-04:00, the form in which ticks come by the million, without a regular expression.
/// </summary>
internal static class IsoTimeParser
{
    private const int OffsetLength = 6;
    private const int MostFractionDigits = 9;

    /// <summary>Null for any other form, which <see cref="DateParser"/> may still read.</summary>
    public static DateText? Parse(ReadOnlySpan<char> text)
    {
        if (text is not [_, _, _, _, '-', _, _, '-', _, _, 'T', _, _, ':', _, _, ':', _, _, .. var fractionAndOffset])
            return null;
        bool isUtc = fractionAndOffset.EndsWith('Z');
        int offsetStart = fractionAndOffset.Length - (isUtc ? 1 : OffsetLength);
        if (offsetStart < 0)
            return null;

        var date = Dates.TryParse(text[..10]);
        var time = ParseTime(clock: text[11..19], fraction: fractionAndOffset[..offsetStart]);
        var offset = isUtc ? Offset.Zero : ParseOffset(fractionAndOffset[offsetStart..]);
        if (date is null || time is null || offset is null)
            return null;
        return new DateText(Dmy: date, Mdy: date, Ymd: date, NeedsOrder: false) { Time = time, Offset = offset };
    }

    private static LocalTime? ParseTime(ReadOnlySpan<char> clock, ReadOnlySpan<char> fraction)
    {
        int? hour = ParseDigits(clock[..2]);
        int? minute = ParseDigits(clock[3..5]);
        int? second = ParseDigits(clock[6..]);
        int? nanosecond = ParseNanoseconds(fraction);
        if (hour is null or > 23 || minute is null or > 59 || second is null or > 59 || nanosecond is null)
            return null;
        return LocalTime.FromHourMinuteSecondNanosecond(hour.Value, minute.Value, second.Value, nanosecond.Value);
    }

    private static int? ParseNanoseconds(ReadOnlySpan<char> fraction)
    {
        if (fraction.IsEmpty)
            return 0;
        var digits = fraction[1..];
        if (fraction[0] != '.' || digits.Length > MostFractionDigits)
            return null;
        int nanosecondsPerUnit = (int)Math.Pow(10, MostFractionDigits - digits.Length);
        return ParseDigits(digits) * nanosecondsPerUnit;
    }

    private static Offset? ParseOffset(ReadOnlySpan<char> text)
    {
        if (text is not ['+' or '-', _, _, ':', _, _])
            return null;
        int? hours = ParseDigits(text[1..3]);
        int? minutes = ParseDigits(text[4..]);
        if (hours is null or > 17 || minutes is null or > 59)
            return null;
        var offset = Offset.FromHoursAndMinutes(hours.Value, minutes.Value);
        return text[0] == '-' ? -offset : offset;
    }

    private static int? ParseDigits(ReadOnlySpan<char> digits) =>
        int.TryParse(digits, NumberStyles.None, provider: null, out int number) ? number : null;
}
