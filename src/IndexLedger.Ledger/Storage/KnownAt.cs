using IndexLedger.Engine;
using NodaTime.Text;

namespace IndexLedger.Ledger.Storage;

/// <summary>A moment in the ledger's own time: a position, an instant, or neither for now.</summary>
public sealed record KnownAt(long? Position = null, Instant? Instant = null)
{
    public static KnownAt Now { get; } = new();

    public static KnownAt Parse(string? text) =>
        string.IsNullOrWhiteSpace(text) ? Now
        : text.All(char.IsAsciiDigit) && long.TryParse(text, out long position) ? new(position)
        : new(
            Instant: ParseInstant(text)
                ?? throw new RefusalException(
                    $"'{text}' is neither a position, such as 1200, nor an instant with an offset, such as 2021-03-19T21:30:00Z."
                )
        );

    public static Instant Moment(string text) =>
        ParseInstant(text)
        ?? throw new RefusalException($"'{text}' is not an instant with an offset, such as 2021-03-19T21:30:00Z.");

    /// <summary>An instant, or the start of a date in UTC.</summary>
    public static Instant StartOf(string text) =>
        Dates.TryParse(text)?.AtStartOfDayInZone(DateTimeZone.Utc).ToInstant() ?? Moment(text);

    public static Instant EndOf(string text) =>
        Dates.TryParse(text) is null ? Moment(text) : StartOf(text) + Duration.FromDays(1) - Duration.Epsilon;

    private static Instant? ParseInstant(string text)
    {
        string iso = text.Trim().Replace(' ', 'T');
        var result = OffsetDateTimePattern.ExtendedIso.Parse(iso);
        if (!result.Success)
            result = OffsetDateTimePattern.CreateWithInvariantCulture("uuuu'-'MM'-'dd'T'HH':'mmo<G>").Parse(iso);
        return result is { Success: true, Value.Year: > 1 and < 9999 } ? result.Value.ToInstant() : null;
    }
}
