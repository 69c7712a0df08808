using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Levels;

/// <summary>What people have decided about an index. With the facts, it fixes every number.</summary>
public sealed class IndexTerms
{
    private readonly ReviewCalendar reviews;

    public IndexTerms(Rulebook rulebook)
        : this(rulebook, rulings: [], read: _ => rulebook) { }

    /// <param name="rulings">In the order in which they were adopted.</param>
    /// <param name="read">Reads the rulebook of an amendment.</param>
    public IndexTerms(Rulebook rulebook, IReadOnlyList<Ruling> rulings, Func<Amendment, Rulebook> read)
    {
        Rulebook = rulebook;
        Rulings = rulings;
        BaseDate = rulebook.BaseDate
            ?? throw new RefusalException(
                "The index has no base date. Give --base-date, or base_date in the rulebook."
            );
        LastDay = rulings.OfType<Cessation>().Min(cessation => (LocalDate?)cessation.Date);
        var amendments = rulings
            .OfType<Amendment>()
            .Select(amendment => new AdoptedRulebook(amendment.Date, read(amendment)));
        Rulebooks = new RulebookHistory(rulebook, amendments);
        reviews = new ReviewCalendar(Rulebooks, rulings);
    }

    /// <summary>As first adopted. Its calendar, currency and base never change.</summary>
    public Rulebook Rulebook { get; }
    public IReadOnlyList<Ruling> Rulings { get; }
    public LocalDate BaseDate { get; }

    /// <summary>Set once the index is to cease.</summary>
    public LocalDate? LastDay { get; }

    /// <summary>The ids of the indices that it is built on.</summary>
    public IReadOnlyList<string> Parents
    {
        get
        {
            if (Rulebook.IsDerived)
                return Rulebook.Underlyings;
            var universes = Rulebooks
                .All.SelectMany(adopted => adopted.Rulebook.Inputs)
                .Where(need => need.Kind == FactKind.Members);
            var ofUniverses = universes.Select(universe => ParentIndex.IdIn(universe.Name));
            var ofRulings = Rulebooks.All.Select(adopted => adopted.Rulebook.RulingsFrom);
            return [.. ofUniverses.Concat(ofRulings).OfType<string>().Distinct()];
        }
    }

    internal RulebookHistory Rulebooks { get; }

    /// <summary>The last one adopted of those that have begun.</summary>
    public Rulebook RulebookOn(LocalDate date) => Rulebooks.On(date);

    /// <summary>1 for the rulebook first adopted, and one more for each amendment.</summary>
    public int VersionOn(LocalDate date) => Rulebooks.VersionOn(date);

    public Rules RulesOn(LocalDate date) => Rulebooks.RulesOn(date);

    /// <summary>An amendment leaves alone a review that is already under way.</summary>
    public Rules RulesFor(ReviewDates review) => Rulebooks.RulesFor(review);

    public LocalDate AnnouncementOf(ReviewDates review, TradingCalendar calendar)
    {
        // A supplied basket has no pro forma before it is announced.
        if (review.Basket is not null)
            return review.Reference;

        int daysBefore = RulesFor(review).Schedule?.AnnouncedDaysBefore ?? Schedule.UsualAnnouncementDays;
        return LocalDate.Max(review.Reference, calendar.Add(review.Implementation, -daysBefore));
    }

    /// <summary>The days with a level after one date and through another, lazily.</summary>
    public IEnumerable<LocalDate> DaysAfter(LocalDate date, LocalDate through, TradingCalendar calendar)
    {
        var first = LocalDate.Max(date.PlusDays(1), BaseDate);
        var last = UntilCeased(through);
        for (var day = first; day <= last; day = day.PlusDays(1))
        {
            if (HasLevelOn(day, calendar))
                yield return day;
        }
    }

    /// <summary>The reviews that take their data on or before a date and are implemented on or after it.</summary>
    public List<ReviewDates> ReviewsUnderWay(LocalDate date, TradingCalendar calendar) =>
        [
            .. reviews
                .Near(date, calendar)
                .Select(review => reviews.AsHeldBy(review, date))
                .Where(review => review.Reference <= date && date <= review.Implementation),
        ];

    /// <summary>The reviews implemented in a period, as far as the calendar is known.</summary>
    public List<ReviewDates> ReviewsIn(LocalDate from, LocalDate through, TradingCalendar calendar)
    {
        var last = UntilCeased(through);
        return
        [
            .. reviews
                .Around(from, through, calendar)
                .Where(review => from <= review.Implementation && review.Implementation <= last),
        ];
    }

    /// <summary>No price, field, rate or dividend dated before this is read to calculate a period.</summary>
    /// <param name="held">Reviews that need not be held again.</param>
    public LocalDate HistoryStart(
        LocalDate from,
        LocalDate through,
        TradingCalendar calendar,
        IEnumerable<ProForma> held
    )
    {
        var start = Rules.OrdinaryHistoryStart(from);
        if (Rulebook.IsDerived)
            return WarmsUpOnOrAfter(from) ? Dates.Beginning : start;
        if (from <= BaseDate)
            start = LocalDate.Min(start, BaseDate.PlusMonths(-RulesOn(BaseDate).HistoryMonths));

        var versions = Rulebooks.All.SelectMany(adopted => adopted.Rulebook.Versions);
        foreach (var screening in versions.Where(rules => rules.ScreensJoiners || rules.Supplied is not null))
            start = LocalDate.Min(start, from.PlusMonths(-screening.HistoryMonths));

        var alreadyHeld = held.Select(proForma => proForma.Review).ToList();
        bool IsHeld(ReviewDates review) =>
            alreadyHeld.Exists(other => other.Scheduled == review.Scheduled && !IsSuperseded(other, by: review));

        var everyHolding = reviews
            .Around(from, through, calendar)
            .SelectMany(review => new[] { reviews.AsHeldBy(review, from), reviews.AsHeldBy(review, through), review });
        foreach (var review in everyHolding)
        {
            if (review.Reference > through || review.Implementation < from)
                continue;
            var rules = RulesFor(review);
            if (!IsHeld(review) || rules.ImplementationReadsHistory)
                start = LocalDate.Min(start, review.Reference.PlusMonths(-rules.HistoryMonths));
        }
        return start;
    }

    /// <summary>Whether the committee had a review held again, on a later reference date.</summary>
    internal bool IsSuperseded(ReviewDates held, ReviewDates by) =>
        held.Reference < by.Reference && reviews.EarlierReferencesOf(held).Contains(held.Reference);

    /// <summary>A first basket that was supplied before the base date reads the history before its own day.</summary>
    /// <param name="baskets">A market with the supplied baskets.</param>
    internal LocalDate HistoryStartOfFirstBasket(MarketData baskets)
    {
        var series = baskets.Baskets.GetValueOrDefault(Rulebook.StartingBaskets ?? "");
        var date = series?.Latest(BaseDate, knownOn: BaseDate)?.Date ?? BaseDate;
        return date.PlusMonths(-RulesOn(BaseDate).HistoryMonths);
    }

    private LocalDate UntilCeased(LocalDate date) => LocalDate.Min(date, LastDay ?? date);

    private bool HasLevelOn(LocalDate date, TradingCalendar calendar)
    {
        if (date == BaseDate)
            return true;
        return Rulebook.CalculatedOnHolidays ? !calendar.IsWeekend(date) : calendar.IsOpen(date);
    }

    private bool WarmsUpOnOrAfter(LocalDate date) =>
        Rulebooks.All.Any(adopted => adopted.Rulebook.WarmUpDays > 0 && date <= LocalDate.Max(adopted.From, BaseDate));
}
