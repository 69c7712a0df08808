using IndexLedger.Engine.Actions;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Levels;

/// <summary>An index's terms, resolved against a market.</summary>
internal sealed class IndexContext(IndexTerms terms, MarketData market, IReadOnlyList<ParentIndex> parents)
{
    private readonly Dictionary<string, Lazy<Universe>> parentUniverses = parents.ToDictionary(
        parent => ParentIndex.Prefix + parent.Id,
        parent => new Lazy<Universe>(parent.Constituents)
    );

    public IReadOnlyList<ParentIndex> Parents => parents;
    public IndexTerms Terms => terms;
    public MarketData Market => market;
    public Pricing Pricing { get; } = new(market, market.Calendar(terms.Rulebook.Calendar), terms.Rulebook.Currency);
    public TradingCalendar Calendar => Pricing.Calendar;
    public LocalDate BaseDate => terms.BaseDate;

    public Rules RulesOn(LocalDate date) => terms.RulesOn(date);

    public Rules RulesFor(ReviewDates review) => terms.RulesFor(review);

    public Treatment TreatmentOf(CorporateAction action, LocalDate date) =>
        terms
            .Rulings.OfType<ActionTreatment>()
            .Where(ruling => (ruling.Security, ruling.Date, ruling.Type) == (action.Id, action.Date, action.Type))
            .Aggregate(RulesOn(date).Treatment, (treatment, ruling) => treatment.With(ruling.Type, ruling.Choice));

    public Universe? FindUniverse(string name) =>
        parentUniverses.GetValueOrDefault(name)?.Value ?? market.FindUniverse(name);

    public bool IsMember(string id, LocalDate date) => UniversesOn(date).Any(universe => universe.Contains(id, date));

    /// <summary>The first day out, of one that has been a member and is none on <paramref name="date"/>.</summary>
    public LocalDate? LeftUniverseOn(string id, LocalDate date) =>
        IsMember(id, date) ? null : UniversesOn(date).Max(universe => universe.LatestSpell(id, date)?.Removed);

    /// <summary>In ordinal order.</summary>
    public List<string> Members(LocalDate date)
    {
        List<string> members =
        [
            .. UniversesOn(date)
                .SelectMany(universe => universe.Members(date))
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
        return members.Count > 0
            ? members
            : throw new RefusalException(
                $"The universe {string.Join(" + ", terms.RulebookOn(date).Universes)} has no members on {date:R}. Import them (universe, id, added), or choose a later base date."
            );
    }

    /// <summary>Those whose membership may have changed between two days, in ordinal order.</summary>
    public List<string> TouchedMembers(LocalDate previous, LocalDate date) =>
        [
            .. UniversesOn(date)
                .SelectMany(universe => universe.Touched(previous, date))
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];

    private IEnumerable<Universe> UniversesOn(LocalDate date) =>
        terms
            .RulebookOn(date)
            .Universes.Select(name =>
                FindUniverse(name)
                ?? throw new RefusalException(
                    $"There is no universe '{name}'. Import its members (universe, id, added). "
                        + (
                            market.UniverseNames.Any()
                                ? $"The ledger has: {Words.Some([.. market.UniverseNames], 20)}."
                                : "The ledger has none yet."
                        )
                )
            );
}
