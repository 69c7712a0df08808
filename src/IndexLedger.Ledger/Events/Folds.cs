using System.Runtime.CompilerServices;

namespace IndexLedger.Ledger.Events;

/// <summary>Keeps the last two folds of a recalled list, for as long as its events are kept. A list only grows, so it is known by its first event.</summary>
internal static class Folds<T>
    where T : class
{
    private static readonly ConditionalWeakTable<RecordedEvent, Kept[]> ByFirstEvent = [];

    /// <param name="fold">The same for every call with these events and this type.</param>
    public static T Of(IReadOnlyList<RecordedEvent> events, Func<IReadOnlyList<RecordedEvent>, T> fold)
    {
        if (events.Count == 0)
            return fold(events);
        var kept = ByFirstEvent.TryGetValue(events[0], out var earlier) ? earlier : [];
        if (Array.Find(kept, other => other.Last == events[^1]) is not { } found)
            ByFirstEvent.AddOrUpdate(events[0], [found = new(events[^1], fold(events)), .. kept.Take(1)]);
        return found.Value;
    }

    private sealed record Kept(RecordedEvent Last, T Value);
}
