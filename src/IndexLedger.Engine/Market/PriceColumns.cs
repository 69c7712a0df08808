using System.Runtime.InteropServices;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>
/// Turns batches by day into series by security. It waits for all of them, so that each series is allocated once, at
/// its size.
/// </summary>
internal sealed class PriceColumns(Func<string, PriceSeries> seriesOf)
{
    private const int ClosesWorthThreads = 200_000;
    private const int MostThreads = 8;

    private readonly List<DayColumns> days = [];
    private readonly Dictionary<string, Slot> slots = [];

    // By slot number.
    private readonly List<PriceSeries> series = [];

    // Single closes that come after their day's batch, by day number and id. Null is a withdrawal.
    private readonly Dictionary<int, Dictionary<string, Close?>> changes = [];
    private long closeCount;

    public void Add(PriceBatch batch)
    {
        int day = batch.Date.DayNumber();
        closeCount += batch.Ids.Length;
        days.Add(new DayColumns(day, SlotsOf(batch.Ids), batch.Closes, batch.Volumes));
        if (!changes.TryGetValue(day, out var earlierChanges))
            return;
        foreach (string id in batch.Ids)
            earlierChanges.Remove(id);
    }

    public void Change(LocalDate date, string id, Close? close) => changes.GetOrAdd(date.DayNumber())[id] = close;

    public void Build()
    {
        var inOrder = days.OrderBy(day => day.Day).ToList();
        int threads = closeCount < ClosesWorthThreads ? 1 : Math.Min(Environment.ProcessorCount, MostThreads);
        Parallel.For(0, threads, thread =>
        {
            int firstSlot = series.Count * thread / threads;
            int endSlot = series.Count * (thread + 1) / threads;
            foreach (var slot in slots.Values.Where(slot => firstSlot <= slot.Number && slot.Number < endSlot))
                series[slot.Number].Reserve(slot.CloseCount);
            foreach (var day in inOrder)
                Fill(day, firstSlot, endSlot);
        });
        ApplyChanges();
    }

    private void Fill(DayColumns columns, int firstSlot, int endSlot)
    {
        var (day, slotNumbers, closes, volumes) = columns;
        var allSeries = CollectionsMarshal.AsSpan(series);
        for (int row = 0; row < slotNumbers.Length; row++)
        {
            int slot = slotNumbers[row];
            if (firstSlot <= slot && slot < endSlot)
                allSeries[slot].Set(day, closes[row], volumes[row]);
        }
    }

    private void ApplyChanges()
    {
        foreach (var (day, closes) in changes)
        {
            foreach (var (id, close) in closes)
            {
                if (close is null)
                    seriesOf(id).Remove(day);
                else
                    seriesOf(id).Set(day, PackedDecimal.From(close.Price), PackedDecimal.From(close.Volume));
            }
        }
    }

    /// <summary>An id nearly always follows the one that it followed the day before, which saves a look-up.</summary>
    private int[] SlotsOf(string[] ids)
    {
        var numbers = new int[ids.Length];
        Slot? previous = null;
        for (int row = 0; row < ids.Length; row++)
        {
            var slot = previous?.Next;
            if (slot is null || !ReferenceEquals(slot.Id, ids[row]))
            {
                slot = LookUp(ids[row]);
                previous?.Next = slot;
            }
            slot.CloseCount++;
            numbers[row] = slot.Number;
            previous = slot;
        }
        return numbers;
    }

    private Slot LookUp(string id)
    {
        if (slots.TryGetValue(id, out var slot))
        {
            // The next batch most likely holds this very string.
            slot.Id = id;
            return slot;
        }
        slot = new Slot(series.Count) { Id = id };
        slots.Add(id, slot);
        series.Add(seriesOf(id));
        return slot;
    }

    /// <summary>It keeps numbers only, which the garbage collector need not look into.</summary>
    private readonly record struct DayColumns(int Day, int[] Slots, PackedDecimal[] Closes, PackedDecimal[] Volumes);

    private sealed class Slot(int number)
    {
        public int Number => number;
        public required string Id { get; set; }
        public int CloseCount { get; set; }
        public Slot? Next { get; set; }
    }
}
