using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Checks;

/// <summary>Looks for likely mistakes in a market's facts from one day through another.</summary>
/// <param name="market">With the prices and dividends of <see cref="ContextDays"/> before the period too.</param>
public sealed class DataChecks(MarketData market, LocalDate from, LocalDate through)
{
    /// <summary>How far before the period a move, a gap or a stale run is followed.</summary>
    public const int ContextDays = 35;
    public const string AnyWeekday = "weekdays";

    /// <summary>
    /// Closes on their way in, in date order, which the market does not hold. They are checked where they lie.
    /// </summary>
    public IReadOnlyList<PriceBatch> Arriving { get; init; } = [];

    /// <summary>Uses of ids beside closes and actions.</summary>
    public IEnumerable<Mention> Mentions { get; init; } = [];

    /// <summary>Which securities to check; by default all.</summary>
    public Func<string, bool> Includes { get; init; } = _ => true;

    /// <summary>For a security with no exchange.</summary>
    public string DefaultCalendar { get; init; } = AnyWeekday;

    /// <summary>The beginnings of spells of membership.</summary>
    internal IEnumerable<MemberAdded> Additions { get; init; } = [];

    /// <summary>Those to check, which the market holds too.</summary>
    internal IReadOnlyList<SuppliedBasket> Baskets { get; init; } = [];

    private ILookup<LocalDate, PriceDay> ArrivingByDate => field ??= PriceDays.Of(Arriving).ToLookup(day => day.Date);

    public List<Finding> Run()
    {
        var findings = new FindingList(from, through);
        var actionsById = ActionsById();
        var priced = market.Securities.Where(security => security.Prices.Count > 0).ToList();

        var moves = new MoveChecks(
            market,
            new SameDayTermsChecks(market, CloseOn, findings),
            new SpinOffChecks(market, CloseOn, findings),
            findings
        );
        var priceChecks = new PriceChecks(market, actionsById, moves, findings)
        {
            Through = through,
            DefaultCalendar = DefaultCalendar,
        };
        priceChecks.Run(priced.FindAll(security => Includes(security.Id)), Arriving);

        foreach (
            var security in market.Securities.Where(security => security.Actions.Count > 0 && Includes(security.Id))
        )
        {
            ShareCountChecks.Run(WithArrivingCloses(security), market, priceChecks.CalendarOf(security), findings);
        }

        foreach (var security in market.Securities.Where(security => Includes(security.Id)))
        {
            ShareCountChecks.FindJumps(
                WithArrivingCloses(security),
                market,
                () => priceChecks.CalendarOf(security),
                findings
            );
        }
        RateChecks.Run(market, Includes, findings);

        var idsWithSpans = market.CloseSpans.Select(spans => spans.Key).Where(Includes);
        foreach (string id in actionsById.Keys.Union(idsWithSpans))
            ActionChecks.Run(actionsById.GetValueOrDefault(id, []), market.CloseSpans[id], findings);

        EndingChecks.Run(market, priceChecks.Mentions, Additions.Where(added => Includes(added.Id)), findings);

        var basketChecks = new BasketChecks(market, CloseOn, findings);
        foreach (var basket in Baskets)
            basketChecks.Run(basket);

        var ofBaskets = Baskets.SelectMany(BasketChecks.MentionsIn);
        var ofActions = actionsById.Values.SelectMany(actions => actions).Select(MentionOf);
        var mentions = InPeriod([.. priceChecks.Mentions, .. ofActions, .. ofBaskets, .. Mentions]);
        IdChecks.Run(
            market,
            mentions,
            pricedIds: [.. priced.Select(security => security.Id), .. priceChecks.Ids],
            findings
        );
        return findings.InOrder();
    }

    private static Mention MentionOf(CorporateAction action) =>
        new(action.Id, action.Date, Through: action.Date, $"has a {action.TypeInWords()}");

    private double? CloseOn(string id, LocalDate date)
    {
        foreach (var day in ArrivingByDate[date])
        {
            if (day.CloseOf(id) is { IsMissing: false } close)
                return close.ToDouble();
        }
        var recorded = market[id].Prices;
        int row = recorded.Find(date.DayNumber());
        return row >= 0 ? recorded.CloseAt(row).ToDouble() : null;
    }

    /// <summary>
    /// With its closes before each rights issue and reference price, which say what became of its shares.
    /// </summary>
    private Security WithArrivingCloses(Security security)
    {
        var changes = security
            .Actions.Where(action => action.Type is ActionType.Rights or ActionType.ReferencePrice)
            .ToList();
        if (changes.Count == 0 || Arriving.Count == 0)
            return security;
        var priced = new Security(security.Id)
        {
            ActionList = security.ActionList,
            Attributes = security.Attributes,
            ShareCounts = security.ShareCounts,
        };
        foreach (
            var date in changes.SelectMany(change =>
                Dates.Between(change.Date.PlusDays(-Pricing.RecentDays), change.Date)
            )
        )
        {
            if (CloseOn(security.Id, date) is { } close)
                priced.Prices.Set(date.DayNumber(), PackedDecimal.From((decimal)close), PackedDecimal.Missing);
        }
        return priced;
    }

    private Dictionary<string, CorporateAction[]> ActionsById()
    {
        var inOrder = market.ActionsByDate.OrderBy(day => day.Key).SelectMany(day => day.Value);
        return inOrder
            .Where(action => Includes(action.Id))
            .GroupBy(action => action.Id)
            .ToDictionary(actions => actions.Key, actions => actions.ToArray());
    }

    private IEnumerable<Mention> InPeriod(IEnumerable<Mention> mentions) =>
        mentions
            .Where(mention => mention.Through >= from && mention.Date <= through && Includes(mention.Id))
            .Select(mention => mention with { Date = LocalDate.Max(mention.Date, from) });
}
