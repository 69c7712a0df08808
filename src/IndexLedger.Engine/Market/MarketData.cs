using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>The facts known at one ledger position. Made by <see cref="MarketBuilder"/>, then only read, from any thread.</summary>
public sealed class MarketData
{
    internal MarketData() { }

    internal Dictionary<string, Security> SecuritiesById { get; } = [];
    internal Dictionary<string, Universe> Universes { get; } = [];
    internal Dictionary<string, Lazy<TradingCalendar>> Calendars { get; } = [];
    internal Dictionary<string, Timeline<FxRate>> FxRates { get; } = [];
    internal Dictionary<string, Timeline<InterestRate>> InterestRates { get; } = [];
    internal Dictionary<string, Timeline<WithholdingRate>> WithholdingRates { get; } = [];
    internal Dictionary<LocalDate, List<CorporateAction>> ActionsByDate { get; } = [];
    internal ILookup<string, CloseSpan> CloseSpans { get; set; } = Array.Empty<CloseSpan>().ToLookup(span => span.Id);

    /// <summary>The ids whose attributes or share count change, by date.</summary>
    internal Dictionary<LocalDate, List<string>> ChangesByDate { get; } = [];

    public IReadOnlyCollection<Security> Securities => SecuritiesById.Values;

    /// <summary>An id of which nothing is known gives a security with no facts.</summary>
    public Security this[string id] => SecuritiesById.GetValueOrDefault(id) ?? new Security(id);

    public IEnumerable<string> UniverseNames => Universes.Keys.Order(StringComparer.Ordinal);

    public Universe? FindUniverse(string name) => Universes.GetValueOrDefault(name);

    public TradingCalendar? FindCalendar(string name) => Calendars.GetValueOrDefault(name)?.Value;

    public TradingCalendar Calendar(string name) => FindCalendar(name) ?? throw new RefusalException(
        $"There is no calendar '{name}'. Choose from {string.Join(", ", Calendars.Keys.Order(StringComparer.Ordinal))}, " +
        "or define it by importing a file with the columns calendar, from, through.");

    /// <summary>Actions that go ex after <paramref name="after"/>, through <paramref name="through"/>, in the order of application.</summary>
    public List<CorporateAction> Actions(LocalDate after, LocalDate through) => Between(ActionsByDate, after, through);

    internal List<string> Changed(LocalDate after, LocalDate through) =>
        [.. Between(ChangesByDate, after, through).Distinct().Order(StringComparer.Ordinal)];

    private static List<T> Between<T>(Dictionary<LocalDate, List<T>> byDate, LocalDate after, LocalDate through)
    {
        List<T> found = [];
        for (var day = after.PlusDays(1); day <= through; day = day.PlusDays(1))
        {
            if (byDate.TryGetValue(day, out var items)) found.AddRange(items);
        }
        return found;
    }
}
