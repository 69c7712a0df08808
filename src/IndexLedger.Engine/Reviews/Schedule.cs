using System.Text.RegularExpressions;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Reviews;

/// <summary>The days on which reviews take their data and are implemented.</summary>
internal sealed partial class Schedule
{
    public const int UsualAnnouncement = 5;

    private const string DayForms =
        "month end, first|second|third|fourth|last|second-last WEEKDAY, WEEKDAY after third friday";

    private static readonly Dictionary<string, int> Occurrences = new()
    {
        ["first"] = 1,
        ["second"] = 2,
        ["third"] = 3,
        ["fourth"] = 4,
        ["last"] = -1,
        ["second-last"] = -2,
    };

    private readonly int[] months;
    private readonly Func<YearMonth, LocalDate> scheduledDay;
    private readonly Func<TradingCalendar, YearMonth, LocalDate, LocalDate> referenceDay;

    // How many months before its own a review can take its data.
    private readonly int leadMonths;

    public Schedule(Settings settings)
    {
        AnnouncedDaysBefore = settings.Count("announced_days_before", UsualAnnouncement, min: 0, max: 99);
        months = [.. settings.Texts("months").Select(text => int.TryParse(text, out int month) ? month : 0).Distinct()];
        if (months.Length == 0 || months.Any(month => month is < 1 or > 12))
        {
            settings.Problem(
                "months",
                "months must list the months of implementation as numbers from 1 to 12, such as [3, 9]."
            );
        }

        string implementation = settings.Text("implementation").ToLowerInvariant();
        var day = ParseDay(implementation);
        if (day is null && implementation.Length > 0)
        {
            settings.Problem(
                "implementation",
                $"implementation cannot be '{implementation}'. Valid choices: {DayForms}."
            );
        }

        scheduledDay = day ?? LastDay;

        string reference = settings.Text("reference", "same day").ToLowerInvariant();
        (referenceDay, leadMonths) = reference switch
        {
            "same day" => ((_, _, implemented) => implemented, 0),
            "month end" => ((calendar, month, _) => calendar.MonthEnd(month), 0),
            "previous month end" => ((calendar, month, _) => calendar.MonthEnd(month.PlusMonths(-1)), 1),
            _ when DaysBefore().Match(reference) is { Success: true } match
                    && int.Parse(match.Groups[1].Value) is var count => (
                (calendar, _, implemented) => calendar.Add(implemented, -count),
                1 + (count / 15)
            ),
            _ when ParseDay(reference) is { } named => ((calendar, month, _) => calendar.OnOrAfter(named(month)), 0),
            _ => Unknown(),
        };

        (Func<TradingCalendar, YearMonth, LocalDate, LocalDate>, int) Unknown()
        {
            settings.Problem(
                "reference",
                $"reference cannot be '{reference}'. Valid choices: same day, previous month end, N trading days before, {DayForms}."
            );
            return ((_, _, implemented) => implemented, 0);
        }
    }

    /// <summary>How many trading days before its implementation readers may see a pro forma.</summary>
    public int AnnouncedDaysBefore { get; }

    /// <summary>The reviews that can be under way on <paramref name="date"/>, and some that are not.</summary>
    public IEnumerable<ReviewDates> Near(LocalDate date, TradingCalendar calendar)
    {
        // A closure can carry a review a few days out of its month, either way. At the edge of the known years, none is looked for.
        var (before, after) = (date.PlusDays(-14), date.PlusDays(7));
        var last = (calendar.Knows(after) ? after : date).ToYearMonth();
        if (date.ToYearMonth().PlusMonths(leadMonths) > last)
            last = date.ToYearMonth().PlusMonths(leadMonths);
        for (
            var month = (calendar.Knows(before) ? before : date).ToYearMonth();
            month <= last;
            month = month.PlusMonths(1)
        )
        {
            if (In(month, calendar) is { } review)
                yield return review;
        }
    }

    public ReviewDates? In(YearMonth month, TradingCalendar calendar)
    {
        if (!months.Contains(month.Month))
            return null;
        var scheduled = scheduledDay(month);
        var implementation = calendar.AsScheduled.OnOrBefore(scheduled);
        var reference = referenceDay(calendar.AsScheduled, month, implementation);
        return reference <= implementation
            ? new(scheduled, calendar.OnOrAfter(reference), calendar.OnOrAfter(implementation))
            : throw new RefusalException(
                $"The schedule puts the reference date {reference:R} after its implementation on {implementation:R}. Amend the schedule."
            );
    }

    private static LocalDate LastDay(YearMonth month) => month.ToDateInterval().End;

    private static Func<YearMonth, LocalDate>? ParseDay(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["month", "end"] => LastDay,
            [var nth, var name] when Occurrences.TryGetValue(nth, out int count) && Weekday(name) is { } weekday =>
                month =>
                    count > 0
                        ? Holidays.Nth(month.Year, month.Month, count, weekday)
                        : Holidays.Last(month.Year, month.Month, weekday).PlusWeeks(count + 1),
            [var name, "after", var nth, var other]
                when Weekday(name) is { } weekday && ParseDay($"{nth} {other}") is { } anchor => month =>
                anchor(month).Next(weekday),
            _ => null,
        };

    private static IsoDayOfWeek? Weekday(string name) =>
        Words.Parse<IsoDayOfWeek>(name) is { } day and not IsoDayOfWeek.None ? day : null;

    [GeneratedRegex("^([0-9]{1,2}) trading days? before$")]
    private static partial Regex DaysBefore();
}
