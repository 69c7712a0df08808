using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.Importing;

/// <summary>A fact in force, and the position of the event that recorded it.</summary>
internal readonly record struct KnownFact(Fact Fact, long Position)
{
    public Correction Withdrawal() => new(Was: Fact, Now: null, Replaces: Position);
}

/// <summary>The facts in force in one stream.</summary>
internal sealed record StreamFacts(string Stream, Dictionary<FactKey, KnownFact> ByKey);

/// <summary>Reads the facts in force: those that were recorded, as last corrected, and not withdrawn.</summary>
internal static class KnownFacts
{
    public static IAsyncEnumerable<KnownFact> ReadAsync(LedgerView view, IReadOnlyList<StreamRange> streams) =>
        ReadByStreamAsync(view, streams).SelectMany(stream => stream.ByKey.Values);

    /// <summary>A stream at a time.</summary>
    public static IAsyncEnumerable<StreamFacts> ReadByStreamAsync(
        LedgerView view,
        IReadOnlyList<StreamRange> streams
    ) => ReadByStreamAsync(view, new EventQuery(streams), isWanted: _ => true);

    /// <param name="isWanted">Asked of each event's data, to skip those that cannot matter.</param>
    public static async IAsyncEnumerable<StreamFacts> ReadByStreamAsync(
        LedgerView view,
        EventQuery events,
        Func<object, bool> isWanted
    )
    {
        StreamFacts? current = null;
        await foreach (var recorded in view.Read(events with { ByStream = true }))
        {
            if (current is null || current.Stream != recorded.Stamp.Stream)
            {
                if (current is not null)
                    yield return current;
                current = new StreamFacts(recorded.Stamp.Stream, []);
            }
            if (isWanted(recorded.Data))
                Apply(current.ByKey, FactEvents.Changes(recorded.Data), recorded.Position);
        }
        if (current is not null)
            yield return current;
    }

    /// <summary>
    /// Folded across streams, since the withdrawal of a shipped closure lies in another stream than the closure.
    /// </summary>
    public static async Task<List<KnownFact>> SelectAsync(LedgerView view, FactSelector selector)
    {
        Dictionary<FactKey, KnownFact> known = [];
        await foreach (var recorded in view.Read(new EventQuery(selector.Ranges, ByStream: true)))
        {
            var changes = FactEvents.Changes(recorded.Data).Where(change => change.Key.Subject == selector.Subject);
            Apply(known, changes, recorded.Position);
        }
        return [.. known.Values.Where(entry => selector.Matches(entry.Fact))];
    }

    private static void Apply(
        Dictionary<FactKey, KnownFact> known,
        IEnumerable<(FactKey Key, Fact? Fact)> changes,
        long position
    )
    {
        foreach (var (key, fact) in changes)
        {
            if (fact is null)
                known.Remove(key);
            else
                known[key] = new KnownFact(fact, position);
        }
    }
}
