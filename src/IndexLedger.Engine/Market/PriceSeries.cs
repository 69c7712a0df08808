using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>One security's closes and volumes in date order, in columns. Days are day numbers.</summary>
public sealed class PriceSeries
{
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
    public int Find(int day) => days.AsSpan(0, Count).BinarySearch(day);

    /// <summary>The rows dated after <paramref name="after"/>, through <paramref name="through"/>; the end is exclusive.</summary>
    public (int Start, int End) Rows(LocalDate after, LocalDate through) =>
        (LastThrough(after.DayNumber()) + 1, LastThrough(through.DayNumber()) + 1);

    internal void Set(int day, PackedDecimal close, PackedDecimal volume)
    {
        int row = Count == 0 || day > days[Count - 1] ? ~Count : Find(day);
        if (row < 0)
        {
            row = ~row;
            if (Count == days.Length) Grow();
            if (row < Count) Shift(row, row + 1);
            Count++;
        }
        (days[row], closes[row], volumes[row]) = (day, close, volume);
    }

    internal void Remove(int day)
    {
        int row = Find(day);
        if (row < 0) return;
        Shift(row + 1, row);
        Count--;
    }

    private void Grow()
    {
        int size = Math.Max(32, Count + (Count / 2));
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
