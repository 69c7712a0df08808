using System.ComponentModel;
using IndexLedger.Engine;
using NodaTime.Text;

namespace IndexLedger.Ledger.Storage;

/// <summary>A moment in the ledger's own time: a position, an instant, or neither for now.</summary>
public sealed record KnownAt(long? Position = null, Instant? Instant = null)
{
    private const string AnInstant = "an instant with an offset, such as 2021-03-19T21:30:00Z";
    private const string PatternWithoutSeconds = "uuuu'-'MM'-'dd'T'HH':'mmo<G>";

    public static KnownAt Now { get; } = new();

    /// <summary>A date stands for its end, in UTC.</summary>
    public static KnownAt Parse(string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
            return Now;
        if (text.All(char.IsAsciiDigit) && long.TryParse(text, out long position))
            return new KnownAt(position);
        if (Dates.TryParse(text) is not null)
            return new KnownAt(Instant: EndOf(text));
        if (TryParseInstant(text) is { } instant)
            return new KnownAt(Instant: instant);
        throw new RefusalException($"'{text}' is neither a position, such as 1200, nor a date, nor {AnInstant}.");
    }

    public static Instant ParseInstant(string text) =>
        TryParseInstant(text) ?? throw new RefusalException($"'{text}' is not {AnInstant}.");

    /// <summary>An instant, or the start of a date in UTC.</summary>
    public static Instant StartOf(string text) =>
        Dates.TryParse(text) is { } date ? date.AtStartOfDayInZone(DateTimeZone.Utc).ToInstant() : ParseInstant(text);

    /// <summary>An instant, or the end of a date in UTC.</summary>
    public static Instant EndOf(string text) =>
        Dates.TryParse(text) is null ? ParseInstant(text) : StartOf(text) + Duration.FromDays(1) - Duration.Epsilon;

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Instant Moment(string text) => ParseInstant(text);

    private static Instant? TryParseInstant(string text)
    {
        string iso = text.Trim().Replace(' ', 'T');
        var result = OffsetDateTimePattern.ExtendedIso.Parse(iso);
        if (!result.Success)
            result = OffsetDateTimePattern.CreateWithInvariantCulture(PatternWithoutSeconds).Parse(iso);
        // In the first and last years, an offset could take it beyond what a DateTime holds.
        bool isInRange = result.Success && result.Value.Year is > 1 and < 9999;
        return isInRange ? result.Value.ToInstant() : null;
    }
}
