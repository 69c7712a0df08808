using System.ComponentModel;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Ledger.Events;

/// <summary>
/// Stream names. Each ends in a period or an id, so that none grows without bound and a range of names is a range of
/// dates.
/// </summary>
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
    internal const string Checks = "checks/";
    internal const string Inbox = "inbox/";
    internal const string Alerts = "alerts/";

    private const string TickImports = $"tick-{Imports}";
    private const int PositionsPerImportStream = 100_000;

    /// <summary>
    /// Regular dividends are many and matter for a day, so they are apart from the actions that matter for ever.
    /// </summary>
    public static string Dividends => $"{Facts}dividends/";

    /// <summary>
    /// All but facts, the imports of ticks and live levels, whose names alone begin with f and t. Any other change to
    /// the facts is headed by an import.
    /// </summary>
    public static StreamRange[] NotFacts =>
        [StreamRange.Spanning("a", "e"), StreamRange.Spanning("g", "s"), StreamRange.Spanning("u", "z")];

    public static string Monthly(string prefix, LocalDate date) => $"{prefix}{date.Year:0000}-{date.Month:00}";

    /// <param name="ticksOnly">Ticks move no closing level, so those who watch imports need not see them.</param>
    public static string Import(long position, bool ticksOnly)
    {
        string prefix = ticksOnly ? TickImports : Imports;
        return $"{prefix}{position / PositionsPerImportStream:000000}";
    }

    public static string FactsOf(FactKind kind) => $"{Facts}{Words.Name(kind)}/";

    public static string Of(Fact fact)
    {
        if (fact is Tick tick)
            return MinuteOfTicks(tick.Time.InUtc());
        if (fact is CorporateAction { Type: ActionType.Dividend })
            return Monthly(Dividends, fact.Date);
        var key = fact.Key();
        return Of(key.Kind, key.Date);
    }

    public static string Of(FactKind kind, LocalDate date) => Monthly(FactsOf(kind), date);

    /// <summary>The ticks of some UTC dates.</summary>
    public static StreamRange Ticks(LocalDate from, LocalDate through) =>
        StreamRange.Spanning(DayOfTicks(from), DayOfTicks(through));

    public static string Index(string id) => Indices + id;

    public static string Days(string index) => $"{AllDays}{index}/";

    /// <summary>A review's working is large and seldom read, so it is apart from the days.</summary>
    public static string Reviews(string index) => $"{AllReviews}{index}/";

    public static string Case(string index, int number) => $"{CasesOf(index)}{number:000000}";

    public static string Holds(string index) => $"holds/{index}";

    public static string Assessed(string index) => $"assessed/{index}";

    public static StreamRange[] DecisionsOf(string index) =>
        [
            StreamRange.Only(Index(index)),
            StreamRange.Under(CasesOf(index)),
            StreamRange.Only(Assessed(index)),
            StreamRange.Only(Holds(index)),
            StreamRange.Only(Oversight + index),
        ];

    /// <summary>All that belong to an index.</summary>
    public static StreamRange[] Of(string index) =>
        [.. DecisionsOf(index), StreamRange.Under(Days(index)), StreamRange.Under(Reviews(index))];

    /// <summary>The streams whose growth can change what is decided for an index.</summary>
    public static StreamRange[] Affecting(string index) =>
        [
            StreamRange.Only(Index(index)),
            StreamRange.Under(Days(index)),
            StreamRange.Under(Imports),
            StreamRange.Under(Cases),
        ];

    /// <summary>Those beside the facts whose growth can raise or end a doubt.</summary>
    public static StreamRange[] BearingOnDoubts => [StreamRange.Under(Checks), StreamRange.Under(Inbox)];

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static StreamRange[] Defining(string index) => Affecting(index);

    /// <summary>The first day of a monthly stream, whose name ends in <c>yyyy-MM</c>.</summary>
    public static LocalDate MonthOf(string stream)
    {
        int year = int.Parse(stream.AsSpan()[^7..^3]);
        int month = int.Parse(stream.AsSpan()[^2..]);
        return new LocalDate(year, month, day: 1);
    }

    /// <summary>The index of a stream that belongs to one.</summary>
    public static string IndexOf(string stream) => stream.Split('/')[1];

    internal static string CasesOf(string index) => $"{Cases}{index}/";

    internal static int CaseNumberOf(string stream) => int.Parse(stream.Split('/')[2]);

    private static string DayOfTicks(LocalDate date) => FactsOf(FactKind.Ticks) + date.Iso();

    private static string MinuteOfTicks(ZonedDateTime time) =>
        $"{DayOfTicks(time.Date)}/{time.Hour:00}-{time.Minute:00}";
}
