namespace IndexLedger.Engine.Market;

/// <summary>Values in date order, at most one a day, each holding until the next. Most have one value, and a market has many.</summary>
internal sealed class Timeline<T>
    where T : class
{
    private (int Day, T Value)[] entries = [];
    private int count;

    public bool IsEmpty => count == 0;

    public IEnumerable<T> Values => entries.Take(count).Select(entry => entry.Value);

    public ReadOnlySpan<(int Day, T Value)> Entries => entries.AsSpan(0, count);

    public void Set(int day, T value)
    {
        int at = LastAtOrBefore(day);
        if (at < 0 || entries[at].Day != day)
        {
            if (count == entries.Length)
                Array.Resize(ref entries, (2 * count) + 1);
            if (++at < count)
                Array.Copy(entries, at, entries, at + 1, count - at);
            count++;
        }
        entries[at] = (day, value);
    }

    public void Remove(int day)
    {
        if (LastAtOrBefore(day) is >= 0 and var at && entries[at].Day == day)
            Array.Copy(entries, at + 1, entries, at, --count - at);
    }

    /// <summary>The latest value dated on or before <paramref name="date"/>, and at most <paramref name="maxAgeDays"/> before it.</summary>
    public T? On(LocalDate date, int maxAgeDays = int.MaxValue)
    {
        int day = date.DayNumber();
        int at = LastAtOrBefore(day);
        return at >= 0 && day - entries[at].Day <= maxAgeDays ? entries[at].Value : null;
    }

    /// <summary>The dates with a value after <paramref name="after"/>, through <paramref name="through"/>.</summary>
    public IEnumerable<LocalDate> DatesIn(LocalDate after, LocalDate through)
    {
        int last = LastAtOrBefore(through.DayNumber());
        for (int at = LastAtOrBefore(after.DayNumber()) + 1; at <= last; at++)
            yield return Dates.FromDayNumber(entries[at].Day);
    }

    private int LastAtOrBefore(int day)
    {
        var (low, high) = (0, count - 1);
        if (count > 0 && entries[high].Day <= day)
            return high;
        while (low <= high)
        {
            int middle = (low + high) / 2;
            (low, high) = entries[middle].Day <= day ? (middle + 1, high) : (low, middle - 1);
        }
        return high;
    }
}
