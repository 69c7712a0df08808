namespace IndexLedger.Ledger.Events;

/// <summary>
/// Keeps the last two folds of a cached list of events. A list only grows, so it is known by its first event,
/// which holds the folds: they go when the events do.
/// </summary>
internal static class FoldCache
{
    /// <param name="fold">The same for every call with these events and this type.</param>
    public static T GetOrFold<T>(IReadOnlyList<RecordedEvent> events, Func<IReadOnlyList<RecordedEvent>, T> fold)
        where T : class
    {
        if (events.Count == 0)
            return fold(events);

        var first = events[0];
        var last = events[^1];
        var cached = first.Folds;
        foreach (var earlier in cached)
        {
            if (earlier.Last == last && earlier.Value is T known)
                return known;
        }

        var value = fold(events);
        first.Folds = [new CachedFold(last, value), .. cached.Take(1)];
        return value;
    }
}

/// <param name="Last">The last event that was folded.</param>
internal sealed record CachedFold(RecordedEvent Last, object Value);
