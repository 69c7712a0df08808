using System.Runtime.InteropServices;
using IndexLedger.Engine.Calendars;

namespace IndexLedger.Engine.Checks;

/// <summary>One calendar's days in arrays, and the checks that are about a day and not a security. Days are day numbers.</summary>
internal sealed class ExchangeDays
{
    /// <summary>With fewer, a day without closes may be a day without trades.</summary>
    private const int FewestForAMarket = 5;

    private readonly TradingCalendar calendar;
    private readonly int first;
    private readonly int[] openThrough;
    private readonly int[] closes;
    private readonly bool[] isClosed;
    private readonly Dictionary<int, List<string>> pricedWhenClosed = [];

    public ExchangeDays(TradingCalendar calendar, int first, int last)
    {
        (this.calendar, this.first) = (calendar, first);
        (openThrough, closes, isClosed) = (
            new int[last - first + 1],
            new int[last - first + 1],
            new bool[last - first + 1]
        );
        var date = Dates.FromDayNumber(first);
        for (int at = 0, open = 0; at < openThrough.Length; at++, date = date.PlusDays(1))
        {
            isClosed[at] = calendar.Knows(date) ? !calendar.IsOpen(date) : date.DayOfWeek >= IsoDayOfWeek.Saturday;
            openThrough[at] = isClosed[at] ? open : ++open;
        }
    }

    /// <summary>Counts a close, and gives the number of trading days through its day.</summary>
    public int Count(int day, string id)
    {
        int at = day - first;
        closes[at]++;
        if (isClosed[at])
            (CollectionsMarshal.GetValueRefOrAddDefault(pricedWhenClosed, day, out _) ??= []).Add(id);
        return openThrough[at];
    }

    public int OpenThrough(int day) => openThrough[day - first];

    /// <summary>The last day on which any of its securities has a close.</summary>
    public int LastPriced() => first + closes.AsSpan().LastIndexOfAnyExcept(0);

    public void Finish(FindingList findings)
    {
        foreach (var (day, ids) in pricedWhenClosed.OrderBy(entry => entry.Key))
        {
            var date = Dates.FromDayNumber(day);
            string why =
                calendar.Knows(date) && !calendar.IsWeekend(date)
                    ? $"when {calendar.Name} was closed ({calendar.WhyClosed(date)})"
                    : $"a {date.DayOfWeek}";
            findings.Add(
                new(
                    date,
                    ids is [var one] ? one : null,
                    FindingKind.ClosedDay,
                    $"{Words.Some([.. ids.Order(StringComparer.Ordinal)], 5)} {(ids.Count == 1 ? "has" : "have")} a close on {date:R}, {why}."
                )
            );
        }
        // Without an exchange's own calendar, such a day is most likely a holiday.
        if (calendar.Name == DataChecks.AnyWeekday)
            return;
        int[] open = [.. Enumerable.Range(0, closes.Length).Where(at => !isClosed[at])];
        for (int at = 1; at + 1 < open.Length; at++)
        {
            if (closes[open[at]] > 0 || closes[open[at - 1]] < FewestForAMarket)
                continue;
            int next = Array.FindIndex(open, at, day => closes[day] > 0);
            if (next < 0 || next - at > PriceWatch.MostDaysMissed)
                continue;
            var (from, through) = (Dates.FromDayNumber(first + open[at]), Dates.FromDayNumber(first + open[next - 1]));
            if (!calendar.Knows(from))
                continue;
            findings.Add(
                new(
                    from,
                    null,
                    FindingKind.Gap,
                    $"No security of {calendar.Name} has a close {(from == through ? $"on {from:R}" : $"from {from:R} through {through:R}")}, "
                        + "though it was open. Import the prices, or a closure."
                )
                {
                    Through = through,
                }
            );
        }
    }
}
