using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Context;

/// <summary>An index's rulebooks and rulings, resolved against a market.</summary>
internal sealed class IndexContext(RulebookHistory rulebooks, MarketData market)
{
    private const int UniversesListed = 20;

    public required LocalDate BaseDate { get; init; }

    /// <summary>In the order in which they were adopted.</summary>
    public required IReadOnlyList<Ruling> Rulings { get; init; }

    /// <summary>Those among the rulings that were made for another index.</summary>
    public required IReadOnlyList<Ruling> InheritedRulings { get; init; }

    /// <summary>The constituents of the indices that it is built on, by the name of the universe.</summary>
    public required IReadOnlyDictionary<string, Lazy<Universe>> ParentUniverses { get; init; }

    /// <summary>True where no review's record is kept, so that its values need not be written out.</summary>
    public bool IsTrial { get; set; }

    public RulebookHistory Rulebooks => rulebooks;
    public MarketData Market => market;
    public Pricing Pricing { get; } = new(market, market.Calendar(rulebooks.First.Calendar), rulebooks.First.Currency);
    public TradingCalendar Calendar => Pricing.Calendar;

    public Rules RulesOn(LocalDate date) => rulebooks.RulesOn(date);

    public Rules RulesFor(ReviewDates review) =>
        IsTakeOver(review) ? rulebooks.RulesFor(review).ForStartingBasket : rulebooks.RulesFor(review);

    /// <summary>
    /// Whether it is the first, of an index that starts from another basket than its rules would give.
    /// </summary>
    public bool IsTakeOver(ReviewDates review) =>
        rulebooks.First.TakeOver?.Basket is not null && review.Implementation <= BaseDate;

    public BasketSeries RequireBaskets(string name)
    {
        if (market.Baskets.TryGetValue(name, out var series))
            return series;

        string known =
            market.Baskets.Count > 0
                ? " The ledger has: "
                    + $"{Words.Some([.. market.Baskets.Keys.Order(StringComparer.Ordinal)], UniversesListed)}."
                : "";
        throw new RefusalException(
            $"There is no supplied basket '{name}'. Import one (date, basket, id, and weight or shares).{known}"
        );
    }

    /// <summary>The rulebook's treatment, with the committee's rulings on this action.</summary>
    public Treatment TreatmentOf(CorporateAction action, LocalDate date)
    {
        var treatment = RulesOn(date).Treatment;
        foreach (var ruling in Rulings.OfType<ActionTreatment>())
        {
            if (ruling.Security == action.Id && ruling.Date == action.Date && ruling.Type == action.Type)
                treatment = treatment.With(ruling.Type, ruling.Choice);
        }
        return treatment;
    }

    public Universe? FindUniverse(string name) =>
        ParentUniverses.GetValueOrDefault(name)?.Value ?? market.FindUniverse(name);

    public bool IsMember(string id, LocalDate date) => UniversesOn(date).Any(universe => universe.Contains(id, date));

    /// <summary>The first day out, of one that has been a member and is none on <paramref name="date"/>.</summary>
    public LocalDate? LeftUniverseOn(string id, LocalDate date) =>
        IsMember(id, date) ? null : UniversesOn(date).Max(universe => universe.LatestSpell(id, date)?.Removed);

    /// <summary>In ordinal order.</summary>
    public List<string> Members(LocalDate date)
    {
        var members = InOrder(UniversesOn(date).SelectMany(universe => universe.Members(date)));
        if (members.Count > 0)
            return members;
        string names = string.Join(" + ", rulebooks.On(date).Universes);
        throw new RefusalException(
            $"The universe {names} has no members on {date:R}. "
                + "Import them (universe, id, added), or choose a later base date."
        );
    }

    /// <summary>
    /// The members on a review's reference date, with the announced changes that take effect with it.
    /// </summary>
    public IEnumerable<string> MembersFor(ReviewDates review)
    {
        var foresight = Foresight.Of(review.Reference, review.Implementation, Calendar);
        var foreseen = UniversesOn(review.Reference).SelectMany(universe => universe.Members(foresight));

        // One that is only to be replaced by its successor stays a candidate, and the pro forma follows it.
        var renamed = Members(review.Reference)
            .Where(id => market[id].Ending(foresight.EffectiveBy)?.Type == ActionType.Successor);
        return foreseen.Union(renamed);
    }

    /// <summary>Those whose membership may have changed between two days, in ordinal order.</summary>
    public List<string> MembershipChanges(LocalDate previous, LocalDate date) =>
        InOrder(UniversesOn(date).SelectMany(universe => universe.ChangedBetween(previous, date)));

    private static List<string> InOrder(IEnumerable<string> ids) => [.. ids.Distinct().Order(StringComparer.Ordinal)];

    private IEnumerable<Universe> UniversesOn(LocalDate date) =>
        rulebooks.On(date).FollowedBaskets is { } name
            ? [RequireBaskets(name).Universe]
            : rulebooks.On(date).Universes.Select(RequireUniverse);

    private Universe RequireUniverse(string name)
    {
        if (FindUniverse(name) is { } universe)
            return universe;
        string[] names = [.. market.UniverseNames];
        string known =
            names.Length > 0 ? $"The ledger has: {Words.Some(names, UniversesListed)}." : "The ledger has none yet.";
        throw new RefusalException($"There is no universe '{name}'. Import its members (universe, id, added). {known}");
    }
}
