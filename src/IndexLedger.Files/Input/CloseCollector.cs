using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>Gathers closes into a batch for each day. They come by the million, so none becomes an object.</summary>
/// <param name="reportContradiction">
/// Takes the close that was read first, and then the one that differs from it.
/// </param>
internal sealed class CloseCollector(Action<LocatedFact, LocatedFact> reportContradiction)
{
    private readonly Dictionary<LocalDate, List<Row>> rowsByDate = [];
    private LocalDate currentDate = LocalDate.MinIsoValue;
    private List<Row> currentRows = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(LocalDate date, in Row row)
    {
        if (date != currentDate)
            MoveTo(date);
        currentRows.Add(row);
    }

    /// <summary>In date order. Each day's rows are let go as its batch is made.</summary>
    public List<PriceBatch> TakeBatches()
    {
        List<PriceBatch> batches = [];
        string[] previousIds = [];
        foreach (var date in rowsByDate.Keys.Order().ToList())
        {
            var rows = CollectionsMarshal.AsSpan(rowsByDate[date]);
            rowsByDate.Remove(date);
            if (!IsInIdOrder(rows))
                rows.Sort(CompareByIdThenPlace);
            var batch = ToBatch(date, MergeRepeats(date, rows));

            // Days with the same securities share one array.
            if (batch.Ids.AsSpan().SequenceEqual(previousIds))
                batch = batch with { Ids = previousIds };
            batches.Add(batch);
            previousIds = batch.Ids;
        }
        return batches;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveTo(LocalDate date)
    {
        if (!rowsByDate.TryGetValue(date, out var rows))
        {
            rows = new List<Row>(capacity: currentRows.Count);
            rowsByDate[date] = rows;
        }
        currentDate = date;
        currentRows = rows;
    }

    /// <summary>Leaves one row for each id at the start of <paramref name="sortedRows"/>, and gives those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Row> MergeRepeats(LocalDate date, Span<Row> sortedRows)
    {
        int keptCount = 0;
        foreach (var row in sortedRows)
        {
            if (keptCount == 0 || sortedRows[keptCount - 1].Id != row.Id)
            {
                sortedRows[keptCount] = row;
                keptCount++;
                continue;
            }
            var kept = sortedRows[keptCount - 1];
            if (row.Contradicts(kept))
                reportContradiction(kept.ToFact(date), row.ToFact(date));
            else if (!row.Volume.IsMissing)
                sortedRows[keptCount - 1] = row;
        }
        return sortedRows[..keptCount];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PriceBatch ToBatch(LocalDate date, ReadOnlySpan<Row> rows)
    {
        var ids = new string[rows.Length];
        var closes = new PackedDecimal[rows.Length];
        var volumes = new PackedDecimal[rows.Length];
        for (int index = 0; index < rows.Length; index++)
        {
            ids[index] = rows[index].Id;
            closes[index] = rows[index].Close;
            volumes[index] = rows[index].Volume;
        }
        return new PriceBatch(date, ids, closes, volumes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsInIdOrder(ReadOnlySpan<Row> rows)
    {
        for (int index = 1; index < rows.Length; index++)
        {
            if (string.CompareOrdinal(rows[index - 1].Id, rows[index].Id) > 0)
                return false;
        }
        return true;
    }

    private static int CompareByIdThenPlace(Row first, Row second)
    {
        if (first.Id != second.Id)
            return string.CompareOrdinal(first.Id, second.Id);
        return (first.FileIndex, first.Line).CompareTo((second.FileIndex, second.Line));
    }

    internal readonly record struct Row(string Id, PackedDecimal Close, PackedDecimal Volume, int FileIndex, int Line)
    {
        public bool Contradicts(Row other)
        {
            bool haveBothVolumes = !Volume.IsMissing && !other.Volume.IsMissing;
            return Close != other.Close || (haveBothVolumes && Volume != other.Volume);
        }

        public LocatedFact ToFact(LocalDate date)
        {
            var close = new Close(date, Id, Close.ToDecimal(), Volume.ToNullable());
            return new LocatedFact(close, FileIndex, Line);
        }
    }
}
