using System.Runtime.InteropServices;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>The facts known at one ledger position. Made by <see cref="MarketBuilder"/>, then only read, from any thread.</summary>
public sealed class MarketData
{
    // The ids whose attributes or share count change, by day number.
    private readonly Lazy<Dictionary<int, List<string>>> changesByDay;

    internal MarketData() => changesByDay = new(FindChanges);

    internal Dictionary<string, Security> SecuritiesById { get; } = [];
    internal Dictionary<string, Lazy<Universe>> Universes { get; } = [];
    internal Dictionary<string, Lazy<TradingCalendar>> Calendars { get; } = [];
    internal Dictionary<string, Timeline<FxRate>> FxRates { get; } = [];
    internal Dictionary<string, Timeline<InterestRate>> InterestRates { get; } = [];
    internal Dictionary<string, Timeline<WithholdingRate>> WithholdingRates { get; } = [];
    internal Dictionary<LocalDate, List<CorporateAction>> ActionsByDate { get; } = [];
    internal ILookup<string, CloseSpan> CloseSpans { get; set; } = Array.Empty<CloseSpan>().ToLookup(span => span.Id);

    public IReadOnlyCollection<Security> Securities => SecuritiesById.Values;

    /// <summary>An id of which nothing is known gives a security with no facts.</summary>
    public Security this[string id] => SecuritiesById.GetValueOrDefault(id) ?? new Security(id);

    public IEnumerable<string> UniverseNames => Universes.Keys.Order(StringComparer.Ordinal);

    public Universe? FindUniverse(string name) => Universes.GetValueOrDefault(name)?.Value;

    public TradingCalendar? FindCalendar(string name) => Calendars.GetValueOrDefault(name)?.Value;

    public TradingCalendar Calendar(string name) =>
        FindCalendar(name)
        ?? throw new RefusalException(
            $"There is no calendar '{name}'. Choose from {string.Join(", ", Calendars.Keys.Order(StringComparer.Ordinal))}, "
                + "or define it by importing a file with the columns calendar, from, through."
        );

    /// <summary>Actions that go ex after <paramref name="after"/>, through <paramref name="through"/>, in the order of application.</summary>
    public List<CorporateAction> Actions(LocalDate after, LocalDate through) =>
        [.. Between(after, through).SelectMany(day => ActionsByDate.GetValueOrDefault(day) ?? [])];

    internal List<string> Changed(LocalDate after, LocalDate through) =>
        [
            .. Between(after, through)
                .SelectMany(day => changesByDay.Value.GetValueOrDefault(day.DayNumber()) ?? [])
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];

    private Dictionary<int, List<string>> FindChanges()
    {
        Dictionary<int, List<string>> changes = [];
        int always = Dates.Beginning.DayNumber();
        foreach (var security in Securities)
        {
            Note(security.ShareCounts, security.Id);
            foreach (var attribute in security.Attributes.Values)
                Note(attribute, security.Id);
        }
        return changes;

        void Note<T>(Timeline<T> timeline, string id)
            where T : class
        {
            foreach (var (day, _) in timeline.Entries)
            {
                if (day != always)
                    (CollectionsMarshal.GetValueRefOrAddDefault(changes, day, out _) ??= []).Add(id);
            }
        }
    }

    private static IEnumerable<LocalDate> Between(LocalDate after, LocalDate through) =>
        after < through ? new DateInterval(after.PlusDays(1), through) : Array.Empty<LocalDate>();
}
