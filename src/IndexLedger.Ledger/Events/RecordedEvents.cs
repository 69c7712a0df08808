namespace IndexLedger.Ledger.Events;

internal static class RecordedEvents
{
    /// <summary>Events in order of position, a transaction at a time.</summary>
    public static async IAsyncEnumerable<List<RecordedEvent>> ByCommit(this IAsyncEnumerable<RecordedEvent> events)
    {
        List<RecordedEvent> transaction = [];
        await foreach (var recorded in events)
        {
            if (transaction.Count > 0 && transaction[0].Stamp.Commit != recorded.Stamp.Commit)
            {
                yield return transaction;
                transaction = [];
            }
            transaction.Add(recorded);
        }
        if (transaction.Count > 0)
            yield return transaction;
    }
}
