using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.TestSupport;

/// <summary>
/// A made-up market small enough to work out by hand. Its universe is "u", and it trades in New York.
/// </summary>
internal sealed class SmallMarket(string from, string through)
{
    public const string Universe = "u";

    public static readonly TradingCalendar NewYork = ShippedCalendars.Named("XNYS").ToCalendar();

    private readonly Dictionary<FactKey, Fact> facts = [];

    public FactSet Facts => FactSet.Of(facts.Values);

    /// <summary>The facts, with every shipped calendar.</summary>
    public static MarketData MarketOf(FactSet facts)
    {
        var builder = new MarketBuilder();
        foreach (var fact in ShippedCalendars.All.SelectMany(calendar => calendar.Facts()))
            builder.Set(fact);
        return builder.Add(facts).Build();
    }

    public static RulebookFile Rulebook(string yaml, string baseDate, string universe = Universe) =>
        RulebookFile.Parse(yaml, "test.yaml").With(universe, Day(baseDate), baseValue: 100);

    /// <summary>A member of the universe that closes at <paramref name="price"/> every day.</summary>
    public SmallMarket Stock(
        string id,
        decimal price,
        decimal shares = 1_000_000,
        string sector = "Industrials",
        bool member = true
    )
    {
        Detail(id, "name", $"Company {id}");
        Detail(id, "sector", sector);
        Detail(id, "country", "US");
        Detail(id, "exchange", "XNYS");
        Detail(id, "type", "common");
        if (member)
            Add(new MemberAdded(Day(from), Universe, id));
        Add(new ShareCount(Day(from), id, shares));
        return From(from, id, price);
    }

    /// <summary>Closes from <paramref name="date"/> on; none where <paramref name="price"/> is null.</summary>
    public SmallMarket From(string date, string id, decimal? price, decimal volume = 1_000_000)
    {
        foreach (var day in NewYork.Days(Day(date), Day(through)))
        {
            var close = new Close(day, id, price ?? 0, volume);
            if (price is null)
                facts.Remove(close.Key());
            else
                Add(close);
        }
        return this;
    }

    public SmallMarket Detail(string id, string name, string value, string? date = null) =>
        Add(new SecurityDetail(date is null ? Dates.Beginning : Day(date), id, name, value));

    public SmallMarket Field(string id, string name, object value, string? date = null) =>
        Add(new FieldValue(Day(date ?? from), id, name, $"{value}"));

    public SmallMarket Action(
        string date,
        string id,
        ActionType type,
        decimal? amount = null,
        decimal? ratio = null,
        decimal? price = null,
        string? other = null
    ) => Add(new CorporateAction(Day(date), id, type, amount, ratio, price, other));

    public SmallMarket Leaves(string date, string id) => Add(new MemberRemoved(Day(date), Universe, id, Day(from)));

    /// <summary>A fact replaces any earlier one with its key.</summary>
    public SmallMarket Add(params IEnumerable<Fact> more)
    {
        foreach (var fact in more)
            facts[fact.Key()] = fact;
        return this;
    }

    public EngineRun Run(string yaml, string? baseDate = null) =>
        EngineRun.Of(Rulebook(yaml, baseDate ?? from), MarketOf(Facts), Day(through));
}
