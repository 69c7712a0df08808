using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Levels;

/// <summary>What people have decided about an index. With the facts, it fixes every number.</summary>
public sealed class IndexTerms(Rulebook rulebook)
{
    /// <summary>As adopted. Its calendar, currency and base never change.</summary>
    public Rulebook Rulebook => rulebook;

    public LocalDate BaseDate { get; } = rulebook.BaseDate ?? throw new RefusalException("The index has no base date. Give --base-date, or base_date in the rulebook.");

    /// <summary>The ids of the indices that it is built on.</summary>
    public IReadOnlyList<string> Parents => rulebook.Underlying is { } underlying ? [underlying] :
        [.. rulebook.Inputs.Where(need => need.Kind == FactKind.Members).Select(need => ParentIndex.IdIn(need.Name)).OfType<string>().Distinct()];

    public Rulebook RulebookOn(LocalDate date) => date < BaseDate ? rulebook : Rulebook;

    /// <summary>The number of the rules in force, from 1.</summary>
    public int VersionOn(LocalDate date) => Math.Max(1, rulebook.Versions.Count(rules => rules.From <= date));

    public Rules RulesOn(LocalDate date) => RulebookOn(date).On(date);

    /// <summary>The days with a level after <paramref name="date"/>, through <paramref name="through"/>, lazily.</summary>
    public IEnumerable<LocalDate> DaysAfter(LocalDate date, LocalDate through, TradingCalendar calendar)
    {
        for (date = LocalDate.Max(date.PlusDays(1), BaseDate); date <= through; date = date.PlusDays(1))
        {
            if (date == BaseDate || (rulebook.CalculatedOnHolidays ? !calendar.IsWeekend(date) : calendar.IsOpen(date))) yield return date;
        }
    }

    /// <summary>The reviews that take their data on or before <paramref name="date"/> and are implemented on or after it.</summary>
    public List<ReviewDates> ReviewsUnderWay(LocalDate date, TradingCalendar calendar) =>
        [.. ReviewsNear(date, calendar).Where(review => review.Reference <= date && date <= review.Implementation)];

    /// <summary>The reviews implemented from <paramref name="from"/> through <paramref name="through"/>, as far as the calendar is known.</summary>
    public List<ReviewDates> ReviewsIn(LocalDate from, LocalDate through, TradingCalendar calendar) => from > through ? [] :
        [.. new DateInterval(from, through).Where(date => (date.Day == 1 || date == from) && calendar.Knows(date.PlusMonths(2)))
            .SelectMany(date => ReviewsNear(date, calendar)).Distinct().Where(review => from <= review.Implementation && review.Implementation <= through)];

    /// <summary>No price, field, rate or dividend dated before this is read to calculate the days from <paramref name="from"/> through <paramref name="through"/>.</summary>
    /// <param name="held">Reviews that need not be held again.</param>
    public LocalDate HistoryStart(LocalDate from, LocalDate through, TradingCalendar calendar, IEnumerable<ProForma> held)
    {
        var start = Rules.OrdinaryHistoryStart(from);
        if (rulebook.IsDerived) return from <= BaseDate && rulebook.Derivation is { WarmsUp: true } ? Dates.Beginning : start;
        var done = held.Select(proForma => proForma.Review.Scheduled).ToList();
        if (from <= BaseDate) start = LocalDate.Min(start, BaseDate.PlusMonths(-RulesOn(BaseDate).HistoryMonths));
        // Only the early reviews of a long run can reach back past its start.
        foreach (var date in new DateInterval(from, LocalDate.Max(from, LocalDate.Min(through, from.PlusMonths(Rules.LongestHistoryMonths)))))
        {
            if (date != from && date != through && date.Day != 1) continue;
            if (!calendar.Knows(date)) break;
            foreach (var review in ReviewsNear(date, calendar).Where(review => review.Reference <= through && review.Implementation >= from))
            {
                var rules = RulesOn(review.Scheduled);
                if (!done.Contains(review.Scheduled) || rules.IndexShares == IndexShares.ReweighedAtImplementation)
                    start = LocalDate.Min(start, review.Reference.PlusMonths(-rules.HistoryMonths));
            }
        }
        return start;
    }

    private IEnumerable<ReviewDates> ReviewsNear(LocalDate date, TradingCalendar calendar) =>
        rulebook.Versions.Select(rules => rules.Schedule).OfType<Schedule>()
            .SelectMany(schedule => schedule.Near(date, calendar).Where(review => RulesOn(review.Scheduled).Schedule == schedule))
            .OrderBy(review => review.Implementation);
}
