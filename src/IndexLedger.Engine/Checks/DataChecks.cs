using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Checks;

/// <summary>Looks for likely mistakes in a market's facts from one day through another.</summary>
/// <param name="market">With the prices and dividends of <see cref="ContextDays"/> before <paramref name="from"/> too.</param>
public sealed class DataChecks(MarketData market, LocalDate from, LocalDate through)
{
    /// <summary>How far before the period a move, a gap or a stale run is followed.</summary>
    public const int ContextDays = 35;

    public const string AnyWeekday = "weekdays";

    private static readonly string[] OnNewYorksDays = ["XNAS", "XASE", "ARCX", "BATS"];

    /// <summary>Closes on their way in, in date order, which the market does not hold. They are checked where they lie, with no copy.</summary>
    public IReadOnlyList<PriceBatch> Arriving { get; init; } = [];

    /// <summary>Uses of ids beside closes and actions.</summary>
    public IEnumerable<Mention> Mentions { get; init; } = [];

    /// <summary>Which securities to check; by default all.</summary>
    public Func<string, bool> Includes { get; init; } = _ => true;

    /// <summary>For a security with no exchange.</summary>
    public string DefaultCalendar { get; init; } = AnyWeekday;

    public List<Finding> Run()
    {
        var findings = new FindingList(from, through);
        var moves = new Moves(market, findings);
        var actions = market
            .ActionsByDate.OrderBy(day => day.Key)
            .SelectMany(day => day.Value)
            .Where(action => Includes(action.Id))
            .GroupBy(action => action.Id)
            .ToDictionary(group => group.Key, group => group.ToArray());
        var held = market.Securities.Where(security => security.Prices.Count > 0 && Includes(security.Id)).ToList();
        int[] ends =
        [
            .. held.SelectMany(security =>
                new[] { security.Prices.DayAt(0), security.Prices.DayAt(security.Prices.Count - 1) }
            ),
            .. Arriving.Select(batch => batch.Date.DayNumber()),
        ];
        Dictionary<string, ExchangeDays> exchanges = [];
        Dictionary<string, PriceWatch> watches = [];

        foreach (var security in held)
            WatchOf(security.Id);
        Feed(WatchOf);
        foreach (var watch in watches.Values)
            watch.CatchUp(through.DayNumber());
        foreach (var watch in watches.Values)
            watch.Finish();
        foreach (var exchange in exchanges.Values)
            exchange.Finish(findings);

        foreach (string id in actions.Keys.Union(market.CloseSpans.Select(spans => spans.Key).Where(Includes)))
            ActionChecks.Run(actions.GetValueOrDefault(id, []), market.CloseSpans[id], findings);
        var ofCloses = watches.Values.SelectMany(watch =>
            watch.Priced is var (first, last)
                ? [new Mention(watch.Id, first, last, "has closes")]
                : Array.Empty<Mention>()
        );
        var ofActions = actions
            .Values.SelectMany(all => all)
            .Select(action => new Mention(action.Id, action.Date, action.Date, $"has a {action.TypeInWords()}"));
        IdChecks.Run(
            market,
            ofCloses
                .Concat(ofActions)
                .Concat(Mentions)
                .Where(mention => mention.Through >= from && mention.Date <= through && Includes(mention.Id))
                .Select(mention => mention with { Date = LocalDate.Max(mention.Date, from) }),
            [
                .. market.Securities.Where(security => security.Prices.Count > 0).Select(security => security.Id),
                .. watches.Keys,
            ],
            findings
        );
        return findings.InOrder();

        PriceWatch WatchOf(string id)
        {
            if (watches.TryGetValue(id, out var watch))
                return watch;
            var security = market[id];
            string name = CalendarOf(security);
            var exchange = CollectionsMarshal.GetValueRefOrAddDefault(exchanges, name, out _) ??= new(
                market.FindCalendar(name) ?? ShippedCalendars.Named(name).ToCalendar(),
                ends.Min(),
                ends.Max()
            );
            return watches[id] = new(security, exchange, actions.GetValueOrDefault(id, []), moves, findings);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Feed(Func<string, PriceWatch> watchOf)
    {
        var (ids, watches) = (Array.Empty<string>(), Array.Empty<PriceWatch>());
        foreach (var batch in Arriving)
        {
            if (!ReferenceEquals(batch.Ids, ids))
                (ids, watches) = (batch.Ids, Array.ConvertAll(batch.Ids, watchOf.Invoke));
            int day = batch.Date.DayNumber();
            for (int row = 0; row < watches.Length; row++)
                watches[row].Add(day, batch.Closes[row], batch.Volumes[row]);
        }
    }

    private string CalendarOf(Security security)
    {
        string name = security.Attribute("exchange", through) ?? DefaultCalendar;
        return market.Calendars.ContainsKey(name) || ShippedCalendars.Find(name) is not null ? name
            : OnNewYorksDays.Contains(name) ? "XNYS"
            : AnyWeekday;
    }
}
