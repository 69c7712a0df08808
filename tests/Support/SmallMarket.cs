using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.TestSupport;

/// <summary>A made-up market small enough to work out by hand. Its universe is "u", and it trades in New York.</summary>
internal sealed class SmallMarket(string from, string through)
{
    public static readonly TradingCalendar NewYork = ShippedCalendars.Named("XNYS").ToCalendar();

    private readonly Dictionary<FactKey, Fact> facts = [];

    public FactSet Facts => FactSet.Of(facts.Values);

    public static MarketData MarketOf(FactSet facts)
    {
        var builder = new MarketBuilder();
        foreach (var fact in ShippedCalendars.All.SelectMany(calendar => calendar.Facts()))
            builder.Set(fact);
        return builder.Add(facts).Build();
    }

    public static RulebookFile Rulebook(string yaml, string baseDate, string universe = "u") =>
        RulebookFile.Parse(yaml, "test.yaml").With(universe, Day(baseDate), 100);

    /// <summary>A member of the universe that closes at <paramref name="price"/> every day.</summary>
    public SmallMarket Stock(
        string id,
        decimal price,
        decimal shares = 1_000_000,
        string sector = "Industrials",
        bool member = true
    )
    {
        Detail(id, "name", $"Company {id}")
            .Detail(id, "sector", sector)
            .Detail(id, "country", "US")
            .Detail(id, "exchange", "XNYS")
            .Detail(id, "type", "common");
        if (member)
            Add(new MemberAdded(Day(from), "u", id));
        return Add(new ShareCount(Day(from), id, shares)).From(from, id, price);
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

    public SmallMarket Leaves(string date, string id) => Add(new MemberRemoved(Day(date), "u", id, Day(from)));

    public SmallMarket Add(params IEnumerable<Fact> more)
    {
        foreach (var fact in more)
            facts[fact.Key()] = fact;
        return this;
    }

    public EngineRun Run(string yaml, string? baseDate = null) =>
        EngineRun.Of(Rulebook(yaml, baseDate ?? from), MarketOf(Facts), Day(through));
}

/// <summary>The days of one run of the engine.</summary>
internal sealed class EngineRun(List<IndexDay> days)
{
    public List<IndexDay> Days => days;

    public IndexDay this[string date] => days.Single(day => day.Date == Day(date));

    public static EngineRun Of(RulebookFile rulebook, MarketData market, LocalDate through) =>
        new([.. new Calculator(new(rulebook.Rulebook), market).Run(IndexState.Empty, through)]);

    public IEnumerable<T> All<T>() => days.SelectMany(day => day.Determinations).OfType<T>();

    public decimal Level(string date) => this[date].Level.Levels.PriceReturn;

    /// <summary>Behind the day's close, by id.</summary>
    public Dictionary<string, double> Weights(string date) => WeightsOf(this[date].AtClose().Basket);

    public Dictionary<string, double> WeightsAfter(string date) => WeightsOf(this[date].After.Basket);

    public ReviewHeld Review(string implemented) =>
        All<ReviewHeld>().Single(review => review.Review.Implementation == Day(implemented));

    public CandidateRecord Candidate(string implemented, string id) =>
        Review(implemented).Candidates.Single(candidate => candidate.Id == id);

    /// <summary>The selected and their target weights.</summary>
    public Dictionary<string, double> Targets(string implemented) =>
        Review(implemented)
            .Candidates.Where(candidate => candidate.Weights is not null)
            .ToDictionary(candidate => candidate.Id, candidate => candidate.Weights?[^1] ?? 0);

    private static Dictionary<string, double> WeightsOf(Basket basket)
    {
        var weights = basket
            .Constituents()
            .ToDictionary(holding => holding.Id, holding => (double)(holding.Value() / basket.Value()));
        if (basket.Cash != 0)
            weights[Basket.CashId] = (double)(basket.Cash / basket.Value());
        return weights;
    }
}
