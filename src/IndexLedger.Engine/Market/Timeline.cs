namespace IndexLedger.Engine.Market;

/// <summary>Values in date order, at most one a day, each holding until the next.</summary>
internal sealed class Timeline<T> where T : class
{
    private readonly List<int> days = [];
    private readonly List<T> values = [];

    public IReadOnlyList<T> Values => values;

    public void Set(int day, T value)
    {
        int at = days.Count > 0 && day > days[^1] ? ~days.Count : days.BinarySearch(day);
        if (at >= 0)
        {
            values[at] = value;
            return;
        }
        days.Insert(~at, day);
        values.Insert(~at, value);
    }

    public void Remove(int day)
    {
        int at = days.BinarySearch(day);
        if (at < 0) return;
        days.RemoveAt(at);
        values.RemoveAt(at);
    }

    /// <summary>The latest value dated on or before <paramref name="date"/>, and at most <paramref name="maxAgeDays"/> before it.</summary>
    public T? On(LocalDate date, int maxAgeDays = int.MaxValue)
    {
        int day = date.DayNumber();
        int at = LastAtOrBefore(day);
        return at >= 0 && day - days[at] <= maxAgeDays ? values[at] : null;
    }

    /// <summary>The dates with a value after <paramref name="after"/>, through <paramref name="through"/>.</summary>
    public IEnumerable<LocalDate> DatesIn(LocalDate after, LocalDate through)
    {
        int last = LastAtOrBefore(through.DayNumber());
        for (int at = LastAtOrBefore(after.DayNumber()) + 1; at <= last; at++) yield return Dates.FromDayNumber(days[at]);
    }

    private int LastAtOrBefore(int day)
    {
        int at = days.BinarySearch(day);
        return at >= 0 ? at : ~at - 1;
    }
}
