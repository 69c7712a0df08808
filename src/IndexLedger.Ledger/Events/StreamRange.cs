namespace IndexLedger.Ledger.Events;

/// <summary>The streams whose names lie from one to another, in ordinal order.</summary>
public sealed record StreamRange(string From, string Through)
{
    public static StreamRange Everything => Under("");

    public static StreamRange Only(string stream) => new(stream, stream);

    public static StreamRange Under(string prefix) => Spanning(prefix, prefix);

    public static StreamRange Months(string prefix, LocalDate from, LocalDate through) =>
        Spanning(Streams.Monthly(prefix, from), Streams.Monthly(prefix, through));

    public bool Contains(string stream) =>
        string.CompareOrdinal(From, stream) <= 0 && string.CompareOrdinal(stream, Through) <= 0;

    // Names are ASCII, and '~' sorts after every character that they use.
    internal static StreamRange Spanning(string firstPrefix, string lastPrefix) => new(firstPrefix, $"{lastPrefix}~");
}
