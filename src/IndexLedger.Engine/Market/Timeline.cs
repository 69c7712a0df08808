namespace IndexLedger.Engine.Market;

/// <summary>
/// Values in date order, at most one a day, each holding until the next. Most have one value, and a market has many.
/// </summary>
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
        int place = LastAtOrBefore(day);
        if (place < 0 || entries[place].Day != day)
        {
            place++;
            if (count == entries.Length)
                Array.Resize(ref entries, (2 * count) + 1);
            if (place < count)
                Array.Copy(entries, place, entries, place + 1, count - place);
            count++;
        }
        entries[place] = (day, value);
    }

    public void Remove(int day)
    {
        int place = LastAtOrBefore(day);
        if (place < 0 || entries[place].Day != day)
            return;
        count--;
        Array.Copy(entries, place + 1, entries, place, count - place);
    }

    /// <summary>The latest value dated on or before a date, and at most <paramref name="maxAgeDays"/> before.</summary>
    public T? On(LocalDate date, int maxAgeDays = int.MaxValue)
    {
        int day = date.DayNumber();
        int place = LastAtOrBefore(day);
        return place >= 0 && day - entries[place].Day <= maxAgeDays ? entries[place].Value : null;
    }

    /// <summary>The dates with a value after <paramref name="after"/>, through <paramref name="through"/>.</summary>
    public IEnumerable<LocalDate> DatesIn(LocalDate after, LocalDate through)
    {
        int first = LastAtOrBefore(after.DayNumber()) + 1;
        int last = LastAtOrBefore(through.DayNumber());
        for (int place = first; place <= last; place++)
            yield return Dates.FromDayNumber(entries[place].Day);
    }

    public Timeline<T> Copy() => new() { entries = [.. Entries], count = count };

    /// <summary>These values before a date, and from then on those of <paramref name="next"/>.</summary>
    public Timeline<T> FollowedBy(Timeline<T> next, LocalDate from)
    {
        int firstDay = from.DayNumber();
        var joined = Copy();
        joined.count = LastAtOrBefore(firstDay - 1) + 1;
        foreach (var (day, value) in next.Entries)
            joined.Set(Math.Max(day, firstDay), value);
        return joined;
    }

    private int LastAtOrBefore(int day)
    {
        int low = 0;
        int high = count - 1;
        if (count > 0 && entries[high].Day <= day)
            return high;
        while (low <= high)
        {
            int middle = (low + high) / 2;
            if (entries[middle].Day <= day)
                low = middle + 1;
            else
                high = middle - 1;
        }
        return high;
    }
}
