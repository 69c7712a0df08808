using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>One security's closes and volumes in date order, in columns. Days are day numbers.</summary>
public sealed class PriceSeries
{
    private const int Near = 8;

    private int[] days = [];
    private PackedDecimal[] closes = [];
    private PackedDecimal[] volumes = [];

    public int Count { get; private set; }

    public int DayAt(int row) => days[row];

    public LocalDate DateAt(int row) => Dates.FromDayNumber(days[row]);

    public PackedDecimal CloseAt(int row) => closes[row];

    public PackedDecimal VolumeAt(int row) => volumes[row];

    /// <summary>The row of the last close on or before <paramref name="day"/>, or -1.</summary>
    public int LastThrough(int day)
    {
        int row = Find(day);
        return row >= 0 ? row : ~row - 1;
    }

    /// <summary>The row of the close on <paramref name="day"/>, or a negative number.</summary>
    public int Find(int day)
    {
        if (Count == 0)
            return ~0;
        // Trading days are spread evenly, so the row is nearly always within a few of its proportional place.
        int guess = (int)Math.Clamp((long)(day - days[0]) * Count / (days[Count - 1] - days[0] + 1), 0, Count - 1),
            start = Math.Max(0, guess - Near),
            end = Math.Min(Count, guess + Near);
        if (day < days[start] || day > days[end - 1])
            (start, end) = (0, Count);
        int row = days.AsSpan(start, end - start).BinarySearch(day);
        return row >= 0 ? row + start : row - start;
    }

    /// <summary>The rows dated after <paramref name="after"/>, through <paramref name="through"/>; the end is exclusive.</summary>
    public (int Start, int End) Rows(LocalDate after, LocalDate through) =>
        (LastThrough(after.DayNumber()) + 1, LastThrough(through.DayNumber()) + 1);

    internal void Set(int day, PackedDecimal close, PackedDecimal volume)
    {
        int row = Count == 0 || day > days[Count - 1] ? ~Count : Find(day);
        if (row < 0)
        {
            row = ~row;
            if (Count == days.Length)
                Reserve(Count + Math.Max(4, Count / 2));
            if (row < Count)
                Shift(row, row + 1);
            Count++;
        }
        (days[row], closes[row], volumes[row]) = (day, close, volume);
    }

    internal void Remove(int day)
    {
        int row = Find(day);
        if (row < 0)
            return;
        Shift(row + 1, row);
        Count--;
    }

    internal void Reserve(int size)
    {
        Array.Resize(ref days, size);
        Array.Resize(ref closes, size);
        Array.Resize(ref volumes, size);
    }

    private void Shift(int from, int to)
    {
        Array.Copy(days, from, days, to, Count - from);
        Array.Copy(closes, from, closes, to, Count - from);
        Array.Copy(volumes, from, volumes, to, Count - from);
    }
}
