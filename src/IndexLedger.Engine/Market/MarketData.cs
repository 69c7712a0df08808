using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>
/// The facts known at one ledger position. Made by <see cref="MarketBuilder"/>, then only read, from any thread.
/// </summary>
public sealed class MarketData
{
    // The ids whose attributes or share count change, by day number.
    private readonly Lazy<Dictionary<int, List<string>>> changesByDay;

    internal MarketData() => changesByDay = new(FindChanges);

    public IReadOnlyCollection<Security> Securities => SecuritiesById.Values;
    public IEnumerable<string> UniverseNames => Universes.Keys.Order(StringComparer.Ordinal);

    internal Dictionary<string, Security> SecuritiesById { get; } = [];
    internal Dictionary<string, Lazy<Universe>> Universes { get; } = [];
    internal Dictionary<string, Lazy<TradingCalendar>> Calendars { get; } = [];
    internal Dictionary<string, Timeline<FxRate>> FxRates { get; } = [];
    internal Dictionary<string, Timeline<InterestRate>> InterestRates { get; } = [];
    internal Dictionary<string, Timeline<WithholdingRate>> WithholdingRates { get; } = [];
    internal Dictionary<LocalDate, List<CorporateAction>> ActionsByDate { get; } = [];
    internal ILookup<string, CloseSpan> CloseSpans { get; set; } = Array.Empty<CloseSpan>().ToLookup(span => span.Id);

    /// <summary>An id of which nothing is known gives a security with no facts.</summary>
    public Security this[string id] => SecuritiesById.GetValueOrDefault(id) ?? new Security(id);

    public Universe? FindUniverse(string name) => Universes.GetValueOrDefault(name)?.Value;

    public TradingCalendar? FindCalendar(string name) => Calendars.GetValueOrDefault(name)?.Value;

    public TradingCalendar Calendar(string name)
    {
        if (FindCalendar(name) is { } calendar)
            return calendar;
        string known = string.Join(", ", Calendars.Keys.Order(StringComparer.Ordinal));
        throw new RefusalException(
            $"There is no calendar '{name}'. Choose from {known}, "
                + "or define it by importing a file with the columns calendar, from, through."
        );
    }

    /// <summary>The actions that go ex after one date and through another, in the order of application.</summary>
    public List<CorporateAction> Actions(LocalDate after, LocalDate through) =>
        [.. Dates.Between(after, through).SelectMany(day => ActionsByDate.GetValueOrDefault(day) ?? [])];

    /// <summary>The ids whose attributes or share count change in a period, in ordinal order.</summary>
    internal List<string> SecuritiesChanged(LocalDate after, LocalDate through)
    {
        var ids = Dates
            .Between(after, through)
            .SelectMany(day => changesByDay.Value.GetValueOrDefault(day.DayNumber()) ?? []);
        return [.. ids.Distinct().Order(StringComparer.Ordinal)];
    }

    private static void AddChanges<T>(Dictionary<int, List<string>> changes, string id, Timeline<T> timeline)
        where T : class
    {
        int always = Dates.Beginning.DayNumber();
        foreach (var (day, _) in timeline.Entries)
        {
            if (day != always)
                changes.GetOrAdd(day).Add(id);
        }
    }

    private Dictionary<int, List<string>> FindChanges()
    {
        Dictionary<int, List<string>> changes = [];
        foreach (var security in Securities)
        {
            AddChanges(changes, security.Id, security.ShareCounts);
            foreach (var attribute in security.Attributes.Values)
                AddChanges(changes, security.Id, attribute);
        }
        return changes;
    }
}
