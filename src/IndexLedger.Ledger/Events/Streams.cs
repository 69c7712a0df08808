using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Ledger.Events;

/// <summary>The streams whose names lie from one to another, in ordinal order.</summary>
public sealed record StreamRange(string From, string Through)
{
    public static StreamRange Everything => Under("");

    public static StreamRange Only(string stream) => new(stream, stream);

    // Names are ASCII, and '~' sorts after every character that they use.
    public static StreamRange Under(string prefix) => new(prefix, $"{prefix}~");

    public static StreamRange Months(string prefix, LocalDate from, LocalDate through) =>
        new(Streams.Monthly(prefix, from), $"{Streams.Monthly(prefix, through)}~");

    public bool Contains(string stream) =>
        string.CompareOrdinal(From, stream) <= 0 && string.CompareOrdinal(stream, Through) <= 0;
}

/// <summary>Stream names. Each ends in a period or an id, so that none grows without bound and a range of names is a range of dates.</summary>
public static class Streams
{
    public const string Imports = "imports/";
    public const string Facts = "facts/";
    public const string AdoptedCalendars = "facts/adopted/";
    public const string Indices = "index/";
    public const string AllDays = "days/";
    public const string AllReviews = "reviews/";
    public const string Cases = "cases/";
    public const string Oversight = "oversight/";

    public static string Monthly(string prefix, LocalDate date) => $"{prefix}{date.Year:0000}-{date.Month:00}";

    /// <param name="ticksOnly">Ticks move no closing level, so those who watch imports need not see them.</param>
    public static string Import(long position, bool ticksOnly) =>
        $"{(ticksOnly ? "tick-" : "")}{Imports}{position / 100_000:000000}";

    public static string FactsOf(FactKind kind) => $"{Facts}{Words.Name(kind)}/";

    /// <summary>Regular dividends are many and matter for a day, so they are apart from the actions that matter for ever.</summary>
    public static string Dividends => $"{Facts}dividends/";

    public static string Of(Fact fact) =>
        fact switch
        {
            Tick tick when tick.Time.InUtc() is var time =>
                $"{FactsOf(FactKind.Ticks)}{time.Date.Iso()}/{time.Hour:00}-{time.Minute:00}",
            CorporateAction { Type: ActionType.Dividend } => Monthly(Dividends, fact.Date),
            _ => Of(fact.Key()),
        };

    public static string Of(FactKind kind, LocalDate date) => Monthly(FactsOf(kind), date);

    private static string Of(FactKey key) => Of(key.Kind, key.Date);

    /// <summary>The ticks of some UTC dates.</summary>
    public static StreamRange Ticks(LocalDate from, LocalDate through) =>
        new(FactsOf(FactKind.Ticks) + from.Iso(), $"{FactsOf(FactKind.Ticks)}{through.Iso()}~");

    public static string Index(string id) => Indices + id;

    public static string Days(string index) => $"{AllDays}{index}/";

    /// <summary>A review's working is large and seldom read, so it is apart from the days.</summary>
    public static string Reviews(string index) => $"{AllReviews}{index}/";

    public static string Case(string index, int number) => $"{Cases}{index}/{number:000000}";

    public static string Holds(string index) => $"holds/{index}";

    /// <summary>All but facts and the imports of ticks. Any other change to the facts is headed by an import.</summary>
    public static StreamRange[] NotFacts => [new("a", "e~"), new("g", "s~"), new("u", "z~")];

    public static string Assessed(string index) => $"assessed/{index}";

    public static StreamRange[] DecisionsOf(string index) =>
        [
            StreamRange.Only(Index(index)),
            StreamRange.Under($"{Cases}{index}/"),
            StreamRange.Only(Assessed(index)),
            StreamRange.Only(Holds(index)),
            StreamRange.Only(Oversight + index),
        ];

    /// <summary>All that belong to an index.</summary>
    public static StreamRange[] Of(string index) =>
        [.. DecisionsOf(index), StreamRange.Under(Days(index)), StreamRange.Under(Reviews(index))];

    /// <summary>The streams whose growth can change what is decided for an index.</summary>
    public static StreamRange[] Defining(string index) =>
        [
            StreamRange.Only(Index(index)),
            StreamRange.Under(Days(index)),
            StreamRange.Under(Imports),
            StreamRange.Under(Cases),
        ];

    /// <summary>The first day of a monthly stream.</summary>
    public static LocalDate MonthOf(string stream) =>
        new(int.Parse(stream.AsSpan()[^7..^3]), int.Parse(stream.AsSpan()[^2..]), 1);

    /// <summary>The index of a stream that belongs to one.</summary>
    public static string IndexOf(string stream) => stream.Split('/')[1];
}
