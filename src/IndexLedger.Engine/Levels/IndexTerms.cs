using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Levels;

/// <summary>What people have decided about an index. With the facts, it fixes every number.</summary>
public sealed class IndexTerms
{
    private readonly (LocalDate From, Rulebook Rulebook)[] rulebooks;

    public IndexTerms(Rulebook rulebook)
        : this(rulebook, [], _ => rulebook) { }

    /// <param name="rulings">In the order in which they were adopted.</param>
    /// <param name="read">Reads the rulebook of an amendment.</param>
    public IndexTerms(Rulebook rulebook, IReadOnlyList<Ruling> rulings, Func<Amendment, Rulebook> read)
    {
        (Rulebook, Rulings) = (rulebook, rulings);
        BaseDate = rulebook.BaseDate
            ?? throw new RefusalException(
                "The index has no base date. Give --base-date, or base_date in the rulebook."
            );
        LastDay = rulings.OfType<Cessation>().Min(cessation => (LocalDate?)cessation.Date);
        rulebooks =
        [
            (LocalDate.MinIsoValue, rulebook),
            .. rulings.OfType<Amendment>().Select(amendment => (amendment.Date, read(amendment))),
        ];
    }

    /// <summary>As first adopted. Its calendar, currency and base never change.</summary>
    public Rulebook Rulebook { get; }

    public IReadOnlyList<Ruling> Rulings { get; }
    public LocalDate BaseDate { get; }

    /// <summary>Set once the index is to cease.</summary>
    public LocalDate? LastDay { get; }

    /// <summary>The ids of the indices that it is built on.</summary>
    public IReadOnlyList<string> Parents =>
        Rulebook.Underlying is { } underlying
            ? [underlying]
            :
            [
                .. rulebooks
                    .SelectMany(entry => entry.Rulebook.Inputs)
                    .Where(need => need.Kind == FactKind.Members)
                    .Select(need => ParentIndex.IdIn(need.Name))
                    .OfType<string>()
                    .Distinct(),
            ];

    /// <summary>The last one adopted of those that have begun.</summary>
    public Rulebook RulebookOn(LocalDate date) => rulebooks[VersionOn(date) - 1].Rulebook;

    /// <summary>1 for the rulebook first adopted, and one more for each amendment.</summary>
    public int VersionOn(LocalDate date) => Array.FindLastIndex(rulebooks, entry => entry.From <= date) + 1;

    public Rules RulesOn(LocalDate date) => RulebookOn(date).On(date);

    /// <summary>An amendment leaves alone a review that is already under way.</summary>
    public Rules RulesFor(ReviewDates review) => RulebookOn(review.Reference).On(review.Scheduled);

    public LocalDate AnnouncementOf(ReviewDates review, TradingCalendar calendar) =>
        LocalDate.Max(
            review.Reference,
            calendar.Add(
                review.Implementation,
                -(RulesFor(review).Schedule?.AnnouncedDaysBefore ?? Schedule.UsualAnnouncement)
            )
        );

    /// <summary>The days with a level after <paramref name="date"/>, through <paramref name="through"/>, lazily.</summary>
    public IEnumerable<LocalDate> DaysAfter(LocalDate date, LocalDate through, TradingCalendar calendar)
    {
        for (
            date = LocalDate.Max(date.PlusDays(1), BaseDate);
            date <= through && !(date > LastDay);
            date = date.PlusDays(1)
        )
        {
            if (date == BaseDate || (Rulebook.CalculatedOnHolidays ? !calendar.IsWeekend(date) : calendar.IsOpen(date)))
                yield return date;
        }
    }

    /// <summary>The reviews that take their data on or before <paramref name="date"/> and are implemented on or after it.</summary>
    public List<ReviewDates> ReviewsUnderWay(LocalDate date, TradingCalendar calendar) =>
        [.. ReviewsNear(date, calendar).Where(review => review.Reference <= date && date <= review.Implementation)];

    /// <summary>The reviews implemented from <paramref name="from"/> through <paramref name="through"/>, as far as the calendar is known.</summary>
    public List<ReviewDates> ReviewsIn(LocalDate from, LocalDate through, TradingCalendar calendar) =>
        [
            .. ReviewsAround(from, through, calendar)
                .Where(review =>
                    from <= review.Implementation
                    && review.Implementation <= through
                    && !(review.Implementation > LastDay)
                ),
        ];

    /// <summary>No price, field, rate or dividend dated before this is read to calculate the days from <paramref name="from"/> through <paramref name="through"/>.</summary>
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
        {
            return rulebooks.Any(entry =>
                entry.Rulebook.Derivation is { WarmsUp: true } && from <= LocalDate.Max(entry.From, BaseDate)
            )
                ? Dates.Beginning
                : start;
        }

        if (from <= BaseDate)
            start = LocalDate.Min(start, BaseDate.PlusMonths(-RulesOn(BaseDate).HistoryMonths));
        var done = held.Select(proForma => proForma.Review.Scheduled).ToList();
        return ReviewsAround(from, through, calendar)
            .Where(review => review.Reference <= through && review.Implementation >= from)
            .Where(review =>
                !done.Contains(review.Scheduled)
                || RulesFor(review).IndexShares == IndexShares.ReweighedAtImplementation
            )
            .Select(review => review.Reference.PlusMonths(-RulesFor(review).HistoryMonths))
            .Append(start)
            .Min();
    }

    /// <summary>The forcings that bind a review with this reference date.</summary>
    internal List<Forcing> ForcingsOn(LocalDate date) =>
        [
            .. Rulings
                .OfType<Forcing>()
                .Where(forcing => forcing.Date <= date)
                .OrderBy(forcing => forcing.Date)
                .GroupBy(forcing => forcing.Security)
                .Select(same => same.Last())
                .Where(forcing => !(forcing.Until < date)),
        ];

    private IEnumerable<ReviewDates> ReviewsAround(LocalDate from, LocalDate through, TradingCalendar calendar)
    {
        List<ReviewDates> reviews = [];
        try
        {
            for (var date = from; date < through; date = date.With(DateAdjusters.StartOfMonth).PlusMonths(1))
                reviews.AddRange(ReviewsNear(date, calendar));
            reviews.AddRange(ReviewsNear(through, calendar));
        }
        catch (RefusalException)
        {
            // The calendar ends here. The day that needs more of it stops, and says so.
        }
        return reviews.Distinct().OrderBy(review => review.Implementation);
    }

    private IEnumerable<ReviewDates> ReviewsNear(LocalDate date, TradingCalendar calendar)
    {
        var scheduled = rulebooks
            .SelectMany(entry => entry.Rulebook.Versions)
            .Select(rules => rules.Schedule)
            .OfType<Schedule>()
            .SelectMany(schedule =>
                schedule.Near(date, calendar).Where(review => RulesFor(review).Schedule == schedule)
            );
        // The latest ruling about a review comes first, and so decides its dates.
        var ruled = Rulings
            .Reverse()
            .Select(ruling =>
                ruling switch
                {
                    ReviewMove move => move.Now,
                    SpecialRebalance special => new(special.Implementation, special.Date, special.Implementation),
                    _ => null,
                }
            )
            .OfType<ReviewDates>()
            .Select(review =>
                review with
                {
                    Reference = calendar.OnOrAfter(review.Reference),
                    Implementation = calendar.OnOrAfter(review.Implementation),
                }
            );
        return ruled.Concat(scheduled).DistinctBy(review => review.Scheduled).OrderBy(review => review.Implementation);
    }
}
