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

    private readonly Lineages lineages;

    internal MarketData()
    {
        changesByDay = new(FindChanges);
        lineages = new Lineages(this);
    }

    public IReadOnlyCollection<Security> Securities => SecuritiesById.Values;
    public IEnumerable<string> UniverseNames => Universes.Keys.Order(StringComparer.Ordinal);

    /// <summary>The identifiers that any security has, in the order in which they are shown.</summary>
    internal IReadOnlyList<string> IdentifierSchemes =>
        field ??= [
            .. Identifiers.All.Where(scheme => Securities.Any(security => security.Attributes.ContainsKey(scheme))),
        ];

    internal Dictionary<string, Security> SecuritiesById { get; } = [];
    internal Dictionary<string, Lazy<Universe>> Universes { get; } = [];
    internal Dictionary<string, BasketSeries> Baskets { get; } = [];

    internal Dictionary<string, Lazy<TradingCalendar>> Calendars { get; } = [];
    internal Dictionary<string, Timeline<FxRate>> FxRates { get; } = [];
    internal Dictionary<string, Timeline<InterestRate>> InterestRates { get; } = [];
    internal Dictionary<string, Timeline<WithholdingRate>> WithholdingRates { get; } = [];
    internal Dictionary<LocalDate, List<CorporateAction>> ActionsByDate { get; } = [];

    /// <summary>Spin-offs and successions, by the id that holders receive, in date order.</summary>
    internal Dictionary<string, List<CorporateAction>> ActionsByNewId { get; } = [];
    internal ILookup<string, CloseSpan> CloseSpans { get; set; } = Array.Empty<CloseSpan>().ToLookup(span => span.Id);

    /// <summary>Null unless <see cref="ShareMeasures"/> was called.</summary>
    internal SharedValues? Measures { get; private set; }

    /// <summary>An id of which nothing is known gives a security with no facts.</summary>
    public Security this[string id] => SecuritiesById.GetValueOrDefault(id) ?? new Security(id);

    public Universe? FindUniverse(string name) => Universes.GetValueOrDefault(name)?.Value;

    /// <summary>The calendar of that name, or else the one that an exchange of that name shares.</summary>
    public TradingCalendar? FindCalendar(string name) => FindOwnCalendar(CalendarNameOf(name));

    /// <summary>
    /// For what makes a number. The ledger does not record who shares a calendar, so no replay may depend on it.
    /// </summary>
    internal TradingCalendar? FindOwnCalendar(string name) => Calendars.GetValueOrDefault(name)?.Value;

    /// <summary>The name of the calendar that an exchange follows, where that is not its own.</summary>
    internal string CalendarNameOf(string exchange) =>
        Calendars.ContainsKey(exchange) ? exchange : SharedCalendars.Find(exchange) ?? exchange;

    /// <summary>From now on, what one index measures in these prices is kept for the others.</summary>
    internal void ShareMeasures() => Measures ??= new SharedValues();

    public TradingCalendar Calendar(string name)
    {
        if (FindOwnCalendar(name) is { } calendar)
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

    /// <summary>A security with its past as an index reads it on a date. See <see cref="Lineages"/>.</summary>
    internal Security Lineage(string id, LocalDate date) => lineages.On(id, date);

    /// <summary>The spin-offs that have handed out a security by a date, under any of its ids, in date order.</summary>
    internal List<CorporateAction> SpinOffsCreating(string id, LocalDate through)
    {
        var ids = Lineage(id, through).FormerIds.Append(id);
        return [.. ids.SelectMany(one => ActionsCreating(one, ActionType.SpinOff, through))];
    }

    /// <summary>The spin-offs or successions that have handed out a security by a date, in date order.</summary>
    internal IReadOnlyList<CorporateAction> ActionsCreating(string id, ActionType type, LocalDate through) =>
        ActionsByNewId.TryGetValue(id, out var actions)
            ? actions.FindAll(action => action.Type == type && action.Date <= through)
            : Array.Empty<CorporateAction>();

    /// <summary>The id under which a security goes on, after the successions through a date.</summary>
    internal string CurrentId(string id, LocalDate date)
    {
        // Each id is passed once, so ids that succeed each other cannot loop.
        HashSet<string> passed = [id];
        while (
            this[id].Ending(date) is { Type: ActionType.Successor, Other: { } successor } && !passed.Contains(successor)
        )
        {
            id = successor;
            passed.Add(id);
        }
        return id;
    }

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
