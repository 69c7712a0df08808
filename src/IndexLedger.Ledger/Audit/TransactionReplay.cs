using System.Text;
using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Audit;

/// <summary>Works out the determinations of a transaction again, and compares them with those recorded.</summary>
/// <param name="ranges">The streams that are compared.</param>
internal sealed class TransactionReplay(LedgerView view, StreamRange[] ranges, Markets markets)
{
    public async Task<Fault?> FindDifferenceAsync(List<RecordedEvent> transaction)
    {
        var first = transaction[0];
        var basis = first.Stamp.Basis;
        if (basis is null || basis.Facts >= first.Position)
            return new Fault(first.Position, "it does not name an earlier position for its facts.");

        string index = Streams.IndexOf(first.Stamp.Stream);
        Queue<PendingEvent> replayed;
        try
        {
            replayed = new Queue<PendingEvent>(await ReplayAsync(transaction, index, basis));
        }
        catch (RefusalException refusal)
        {
            return new Fault(first.Position, $"it cannot be replayed. {refusal.Message}");
        }

        foreach (var recorded in transaction)
        {
            replayed.TryDequeue(out var expected);
            if (DescribeDifference(recorded, expected, index) is { } cause)
                return new Fault(recorded.Position, cause);
        }
        if (!replayed.TryPeek(out var extra))
            return null;
        return new Fault(
            transaction[^1].Position,
            $"the replay gives a {extra.Type} of {index} after it, which the ledger lacks."
        );
    }

    private static LocalDate DateOf(RecordedEvent recorded) => ((Determination)recorded.Data).Date;

    /// <param name="replayed">Null where the replay has no more events.</param>
    private static string? DescribeDifference(RecordedEvent recorded, PendingEvent? replayed, string index)
    {
        var stamp = recorded.Stamp;
        string subject = $"this {stamp.Type} of {index} on {DateOf(recorded):R}";
        if (replayed is null)
            return $"the replay does not give {subject}.";

        // Another engine version is no difference in itself.
        var basis = stamp.Basis is null ? null : stamp.Basis with { Engine = Calculator.EngineVersion };
        if (replayed.Stream != stamp.Stream || replayed.Type != stamp.Type || replayed.Basis != basis)
        {
            return $"in place of {subject}, the replay gives a {replayed.Type} in {replayed.Stream}, "
                + $"by rulebook version {replayed.Basis?.Rulebook}.";
        }

        byte[] payload = EventTypes.Serialize(replayed.Data);
        var difference = JsonComparison.FirstDifference(
            recorded.Payload,
            stamp.Basis?.Engine == 1 ? WithoutBoundMarks(payload) : payload
        );
        return difference is null ? null : $"in {subject}, {difference}.";
    }

    /// <summary>Engine version 1 did not mark the holdings that a limit bound. No number is in that mark.</summary>
    private static byte[] WithoutBoundMarks(byte[] payload) =>
        Encoding.UTF8.GetBytes(
            Encoding.UTF8.GetString(payload).Replace(",\"is_bound\":true", "", StringComparison.Ordinal)
        );

    private async Task<IEnumerable<PendingEvent>> ReplayAsync(
        List<RecordedEvent> transaction,
        string index,
        Basis basis
    )
    {
        var factsView = view.At(basis.Facts);
        var publisher = new Publisher(factsView, await IndexRecord.GetAsync(factsView, index), markets);
        IEnumerable<IndexDay> days;
        if (basis.Case is { } number)
        {
            var restatement = await GetRestatementAsync(index, number, transaction[0].Stamp.Commit);
            var replay = await Replay.LoadAsync(factsView, index, restatement.From, restatement.Through);
            days = replay.Restated(await replay.RunAsync(publisher, restatement.RerunReviews));
        }
        else
        {
            var next = await publisher.NextAsync(transaction.Max(DateOf));
            days = next.Run.Days;
        }

        var inScope = publisher
            .ToEvents(days, basis.Case)
            .Where(pending => ranges.Any(range => range.Contains(pending.Stream)));
        // The ledger records a stream's events together.
        return inScope.GroupBy(pending => pending.Stream).SelectMany(stream => stream);
    }

    private async Task<Restatement> GetRestatementAsync(string index, int caseNumber, long commit)
    {
        var caseEvents = await view.ListAsync(StreamRange.Only(Streams.Case(index, caseNumber)));
        var closing = caseEvents.Find(recorded => recorded.Stamp.Commit == commit && recorded.Is<CaseClosed>());
        if (closing?.Data is CaseClosed { Restatement: { } restatement })
            return restatement;
        throw new RefusalException("No case was closed to restate it.");
    }
}
