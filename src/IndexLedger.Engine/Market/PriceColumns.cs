using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>Turns batches by day into series by security. It waits for all of them, so that each series is allocated once, at its size.</summary>
internal sealed class PriceColumns(Func<string, PriceSeries> seriesOf)
{
    private const int ClosesWorthSharing = 200_000;

    private readonly List<(int Day, PriceBatch Batch, Slot[] Slots)> days = [];
    private readonly Dictionary<string, Slot> slots = [];

    // Single closes that come after their day's batch. Null is a withdrawal.
    private readonly Dictionary<int, Dictionary<string, Close?>> changes = [];

    private long count;

    public void Add(PriceBatch batch)
    {
        int day = batch.Date.DayNumber();
        var ofRows = days is [.., var last] && ReferenceEquals(last.Batch.Ids, batch.Ids) ? last.Slots : SlotsOf(batch.Ids);
        foreach (var slot in ofRows) slot.Count++;
        count += ofRows.Length;
        days.Add((day, batch, ofRows));
        if (changes.TryGetValue(day, out var earlier)) Array.ForEach(batch.Ids, id => earlier.Remove(id));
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
        foreach (var slot in slots.Values) slot.Series.Reserve(slot.Count);
        Parallel.For(0, parts, part =>
        {
            foreach (var (day, batch, ofRows) in inOrder) Fill(day, batch, ofRows, part, parts);
        });
        foreach (var (day, ofDay) in changes)
        {
            foreach (var (id, close) in ofDay)
            {
                if (close is null) seriesOf(id).Remove(day);
                else seriesOf(id).Set(day, PackedDecimal.From(close.Price), PackedDecimal.From(close.Volume));
            }
        }
    }

    /// <summary>Each part takes whole runs of securities, so that two cores seldom write beside each other.</summary>
    private static void Fill(int day, PriceBatch batch, Slot[] ofRows, int part, int parts)
    {
        for (int row = 0; row < ofRows.Length; row++)
        {
            if (ofRows[row].Run % parts == part) ofRows[row].Series.Set(day, batch.Closes[row], batch.Volumes[row]);
        }
    }

    /// <summary>An id nearly always follows the one that it followed the day before, which saves looking it up.</summary>
    private Slot[] SlotsOf(string[] ids)
    {
        var found = new Slot[ids.Length];
        Slot? previous = null;
        for (int row = 0; row < ids.Length; row++)
        {
            var slot = previous?.Next;
            if (!ReferenceEquals(slot?.Id, ids[row]) || slot is null)
            {
                if (!slots.TryGetValue(ids[row], out slot)) slots[ids[row]] = slot = new(ids[row], seriesOf(ids[row]), slots.Count / 64);
                previous?.Next = slot;
            }
            found[row] = previous = slot;
        }
        return found;
    }

    private sealed class Slot(string id, PriceSeries series, int run)
    {
        public string Id => id;

        public PriceSeries Series => series;

        public int Run => run;

        public int Count { get; set; }

        public Slot? Next { get; set; }
    }
}
