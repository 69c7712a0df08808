using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>Gathers the facts of all the files of one import. A repeat is dropped; two values for one key are a problem.</summary>
internal sealed class FactCollector(Problems problems)
{
    private readonly List<string> files = [];
    private readonly Dictionary<FactKey, (Fact Fact, int File, int Line)> facts = [];
    private readonly Dictionary<LocalDate, List<PriceRow>> days = [];
    private readonly Dictionary<(string Id, CloseTerms Terms), (LocalDate First, LocalDate Last)> spans = [];
    private (LocalDate Date, List<PriceRow> Rows) lastDay = (LocalDate.MinIsoValue, []);

    /// <summary>The whole membership of universes on some days.</summary>
    public Dictionary<(string Universe, LocalDate Date), HashSet<string>> Lists { get; } = [];

    public void StartFile(string name) => files.Add(name);

    public void Add(Fact fact, int line)
    {
        ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(facts, fact.Key(), out bool exists);
        if (!exists)
            entry = (fact, files.Count - 1, line);
        else if (fact.CompletedBy(entry.Fact) is var whole && whole == entry.Fact.CompletedBy(fact))
            entry.Fact = whole;
        else
            Contradiction(entry, (fact, files.Count - 1, line));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddClose(LocalDate date, string id, PackedDecimal close, PackedDecimal volume, int line)
    {
        if (lastDay.Date != date)
            lastDay = (date, CollectionsMarshal.GetValueRefOrAddDefault(days, date, out _) ??= new(lastDay.Rows.Count));
        lastDay.Rows.Add(new(id, close, volume, files.Count - 1, line));
    }

    /// <summary>One download may be cut into files by year, and an ex-date may fall between two of them.</summary>
    public void AddSpan(string id, CloseTerms terms, LocalDate first, LocalDate last) =>
        spans[(id, terms)] = spans.TryGetValue((id, terms), out var span)
            ? (LocalDate.Min(first, span.First), LocalDate.Max(last, span.Last))
            : (first, last);

    public void AddToList(string universe, LocalDate date, string id, int line)
    {
        (CollectionsMarshal.GetValueRefOrAddDefault(Lists, (universe, date), out _) ??= []).Add(id);
        Add(new MemberAdded(date, universe, id), line);
    }

    /// <summary>In an order that does not depend on the order of the rows.</summary>
    public FactSet Finish()
    {
        foreach (var ((id, terms), (first, last)) in spans)
            Add(new CloseSpan(first, id, last, terms), 0);
        List<PriceBatch> batches = [];
        foreach (var date in days.Keys.Order().ToList())
        {
            days.Remove(date, out var rows);
            batches.Add(Batch(date, rows ?? [], batches.Count > 0 ? batches[^1].Ids : []));
        }
        var keys = facts.Keys.ToArray();
        var others = facts.Values.Select(entry => entry.Fact).ToArray();
        Array.Sort(keys, others, FactKey.Order);
        return new(batches, others);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PriceBatch Batch(LocalDate date, List<PriceRow> list, string[] previousIds)
    {
        var rows = CollectionsMarshal.AsSpan(list);
        if (!IsInOrder(rows))
        {
            rows.Sort(
                (a, b) =>
                    a.Id == b.Id ? (a.File, a.Line).CompareTo((b.File, b.Line)) : string.CompareOrdinal(a.Id, b.Id)
            );
        }

        int count = 0;
        foreach (var row in rows)
        {
            if (count == 0 || rows[count - 1].Id != row.Id)
            {
                rows[count++] = row;
            }
            else if (
                rows[count - 1].Close != row.Close
                || (rows[count - 1].Volume != row.Volume && !rows[count - 1].Volume.IsMissing && !row.Volume.IsMissing)
            )
            {
                Contradiction(rows[count - 1].On(date), row.On(date));
            }
            else if (!row.Volume.IsMissing)
            {
                rows[count - 1] = row;
            }
        }

        var batch = new PriceBatch(date, new string[count], new PackedDecimal[count], new PackedDecimal[count]);
        for (int at = 0; at < count; at++)
            (batch.Ids[at], batch.Closes[at], batch.Volumes[at]) = (rows[at].Id, rows[at].Close, rows[at].Volume);
        return batch.Ids.AsSpan().SequenceEqual(previousIds) ? batch with { Ids = previousIds } : batch;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsInOrder(ReadOnlySpan<PriceRow> rows)
    {
        for (int at = 1; at < rows.Length; at++)
        {
            if (string.CompareOrdinal(rows[at - 1].Id, rows[at].Id) > 0)
                return false;
        }
        return true;
    }

    private void Contradiction((Fact Fact, int File, int Line) first, (Fact Fact, int File, int Line) second) =>
        problems.Add(
            files[second.File],
            second.Line,
            null,
            $"{second.Fact.Topic()} is {second.Fact.Statement()} here, but {first.Fact.Statement()} on line {first.Line}"
                + $"{(first.File == second.File ? "" : $" of {files[first.File]}")}. Keep one{(first.Fact is CorporateAction ? ", or give each its own action_id" : "")}."
        );

    private readonly record struct PriceRow(string Id, PackedDecimal Close, PackedDecimal Volume, int File, int Line)
    {
        public (Fact, int, int) On(LocalDate date) =>
            (new Close(date, Id, Close.ToDecimal(), Volume.ToNullable()), File, Line);
    }
}
