using System.Runtime.InteropServices;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>Turns batches by day into series by security. It waits for all of them, so that each series is allocated once, at its size.</summary>
internal sealed class PriceColumns(Func<string, PriceSeries> seriesOf)
{
    private const int ClosesWorthSharing = 200_000;

    // A day keeps numbers only, which the garbage collector need not look into.
    private readonly List<(int Day, int[] Slots, PackedDecimal[] Closes, PackedDecimal[] Volumes)> days = [];
    private readonly Dictionary<string, Slot> slots = [];
    private readonly List<PriceSeries> series = [];

    // Single closes that come after their day's batch. Null is a withdrawal.
    private readonly Dictionary<int, Dictionary<string, Close?>> changes = [];

    private long count;

    public void Add(PriceBatch batch)
    {
        int day = batch.Date.DayNumber();
        count += batch.Ids.Length;
        days.Add((day, SlotsOf(batch.Ids), batch.Closes, batch.Volumes));
        if (changes.TryGetValue(day, out var earlier))
            Array.ForEach(batch.Ids, id => earlier.Remove(id));
    }

    public void Change(LocalDate date, string id, Close? close)
    {
        changes.TryAdd(date.DayNumber(), []);
        changes[date.DayNumber()][id] = close;
    }

    public void Build()
    {
        var inOrder = days.OrderBy(day => day.Day).ToList();
        int parts = count < ClosesWorthSharing ? 1 : Math.Min(Environment.ProcessorCount, 8);
        Slot[] all = [.. slots.Values];
        Parallel.For(0, parts, part =>
        {
            var (first, end) = (series.Count * part / parts, series.Count * (part + 1) / parts);
            foreach (var slot in all.Where(slot => first <= slot.Number && slot.Number < end))
                series[slot.Number].Reserve(slot.Count);
            foreach (var day in inOrder)
                Fill(day, first, end);
        });
        foreach (var (day, ofDay) in changes)
        {
            foreach (var (id, close) in ofDay)
            {
                if (close is null)
                    seriesOf(id).Remove(day);
                else
                    seriesOf(id).Set(day, PackedDecimal.From(close.Price), PackedDecimal.From(close.Volume));
            }
        }
    }

    private void Fill((int Day, int[] Slots, PackedDecimal[] Closes, PackedDecimal[] Volumes) ofDay, int first, int end)
    {
        var (day, ofRows, closes, volumes) = ofDay;
        var all = CollectionsMarshal.AsSpan(series);
        for (int row = 0; row < ofRows.Length; row++)
        {
            if (first <= ofRows[row] && ofRows[row] < end)
                all[ofRows[row]].Set(day, closes[row], volumes[row]);
        }
    }

    /// <summary>An id nearly always follows the one that it followed the day before, which saves looking it up.</summary>
    private int[] SlotsOf(string[] ids)
    {
        var found = new int[ids.Length];
        Slot? previous = null;
        for (int row = 0; row < ids.Length; row++)
        {
            var slot = previous?.Next;
            if (slot is null || !ReferenceEquals(slot.Id, ids[row]))
            {
                slot = CollectionsMarshal.GetValueRefOrAddDefault(slots, ids[row], out _) ??= NewSlot(ids[row]);
                slot.Id = ids[row];
                previous?.Next = slot;
            }
            slot.Count++;
            (found[row], previous) = (slot.Number, slot);
        }
        return found;
    }

    private Slot NewSlot(string id)
    {
        series.Add(seriesOf(id));
        return new(series.Count - 1) { Id = id };
    }

    private sealed class Slot(int number)
    {
        public int Number => number;

        public required string Id { get; set; }

        public int Count { get; set; }

        public Slot? Next { get; set; }
    }
}
