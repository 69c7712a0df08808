using IndexLedger.Engine.Derived;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Levels;

/// <summary>The published days of an index that another is built on.</summary>
/// <param name="Days">In date order, and reaching back as far as the other index reads.</param>
public sealed record ParentIndex(string Id, IndexTerms Terms, IReadOnlyList<IndexDay> Days) : IUnderlying
{
    /// <summary>A universe named <c>index:ID</c> is that index's constituents.</summary>
    public const string Prefix = "index:";

    /// <summary>For a series that reads the underlying's next open.</summary>
    public Calculator? Engine { get; init; }

    string IUnderlying.Currency => Terms.Rulebook.Currency;

    bool IUnderlying.HasBasket => !Terms.Rulebook.IsDerived;

    public static string? IdIn(string universe) =>
        universe.StartsWith(Prefix, StringComparison.Ordinal) ? universe[Prefix.Length..] : null;

    IndexState IUnderlying.NextOpen(IndexState state, MarketData market) =>
        (Engine ?? new Calculator(Terms, market)).NextOpen(state).After;

    internal void RequirePublishedThrough(LocalDate date, MarketData market)
    {
        if (date < Terms.BaseDate)
            throw new RefusalException($"The index is built on {Id}, which starts later, on {Terms.BaseDate:R}.");
        if (date > Terms.LastDay)
        {
            throw new RefusalException(
                $"The index is built on {Id}, which ceased after {Terms.LastDay:R}. Cease this one too, or amend it."
            );
        }

        var lastPublished = Days.Count > 0 ? Days[^1].Date : Dates.Beginning;
        var unpublished = Terms.DaysAfter(lastPublished, date, market.Calendar(Terms.Rulebook.Calendar));
        if (unpublished.Any())
            throw new ParentBehindException(Id, date);
    }

    /// <summary>
    /// On a day with a level, those behind its close; on the days up to the next, those that it left.
    /// </summary>
    internal Universe Constituents(MarketData market)
    {
        var spells = new SpellBuilder();
        foreach (var (number, day) in Days.Index())
        {
            bool onlyPricesChanged = day.Determinations.All(determination =>
                determination is LevelPublished or ProFormaPriced
            );
            if (number == 0 || !onlyPricesChanged)
                spells.Hold(day.AtClose().Basket, from: day.Date);
            if (day.Determinations.OfType<BasketReconstituted>().Any())
                spells.Hold(day.After.Basket, from: day.Date.PlusDays(1));
        }
        var announced = new Dictionary<Foresight, IReadOnlySet<string>?>();
        return new Universe(spells.All()) { AnnouncedReview = AnnouncedReviewOnce };

        IReadOnlySet<string>? AnnouncedReviewOnce(Foresight foresight)
        {
            if (!announced.ContainsKey(foresight))
                announced[foresight] = AnnouncedReview(foresight, market);
            return announced.GetValueOrDefault(foresight);
        }
    }

    /// <summary>Its removals and treatments, for an index whose rulebook then took its rulings.</summary>
    internal IEnumerable<Ruling> RulingsFollowedBy(IndexTerms child)
    {
        var followed = Terms.Rulings.Where(ruling =>
            child.RulebookOn(LocalDate.Max(ruling.Date, child.BaseDate)).RulingsFrom == Id
        );
        foreach (var ruling in followed)
        {
            // Being forced into the parent ends an exclusion. Whether it is selected is for the child's own rules.
            if (ruling is Forcing { In: true } forcedIn)
            {
                yield return forcedIn with
                {
                    In = false,
                    Until = forcedIn.Date.PlusDays(-1),
                };
            }
            else if (ruling is Forcing or RemovalPrice or ActionTreatment)
            {
                yield return ruling;
            }
        }
    }

    /// <summary>The constituents of a review that is announced or implemented, and in effect soon enough.</summary>
    private HashSet<string>? AnnouncedReview(Foresight foresight, MarketData market)
    {
        if (Days.LastOrDefault(day => day.Date <= foresight.KnownOn) is not { } day)
            return null;
        var calendar = market.Calendar(Terms.Rulebook.Calendar);
        var proForma = day.After.ProFormas.LastOrDefault(coming =>
            coming.Review.Implementation < foresight.EffectiveBy
            && Terms.AnnouncementOf(coming.Review, calendar) <= foresight.KnownOn
        );
        bool wasJustImplemented = day.Determinations.OfType<BasketReconstituted>().Any() && day.Date > Terms.BaseDate;
        var basket = proForma?.Basket ?? (wasJustImplemented ? day.After.Basket : null);
        return basket?.Constituents().Select(holding => holding.Id).ToHashSet();
    }

    private sealed class SpellBuilder
    {
        private readonly List<Spell> ended = [];
        private readonly Dictionary<string, LocalDate> addedOn = [];

        public void Hold(Basket basket, LocalDate from)
        {
            foreach (var (id, added) in addedOn.Where(member => !basket.Contains(member.Key)).ToList())
            {
                addedOn.Remove(id);
                if (added < from)
                    ended.Add(new Spell(id, added, Removed: from));
            }
            foreach (var holding in basket.Constituents())
                addedOn.TryAdd(holding.Id, from);
        }

        public IEnumerable<Spell> All() =>
            [.. ended, .. addedOn.Select(member => new Spell(member.Key, member.Value, Removed: null))];
    }
}
