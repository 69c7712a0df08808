using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using Marten;

namespace IndexLedger.Ledger.Audit;

public static class LedgerAudit
{
    /// <summary>Verifies the events, and then the read models, which are ordinary rows that the database's guard does not protect.</summary>
    public static async Task<Verification> VerifyAsync(
        Reading reading,
        IReadOnlyList<Checkpoint> checkpoints,
        IWorkProgress progress
    )
    {
        reading.Actor.MustBeStaff("verify the ledger");
        long position = reading.View.Position;
        if (
            checkpoints.FirstOrDefault(checkpoint => checkpoint.Position > position) is { } later
            && (await reading.Ledger.ViewAsync(KnownAt.Now, reading.View.Cancellation)).Position > position
        )
        {
            throw new RefusalException(
                $"The checkpoint is of position {later.Position}, which says nothing of the ledger as known at {position}. Leave out --known-at, or use an earlier checkpoint."
            );
        }

        var verification = await new Verifier(reading.View.WithEmptyCache(), progress).RunAsync(new(), checkpoints);
        return verification with { Fault = verification.Fault ?? await CheckReadModelsAsync(reading) };
    }

    private static async Task<Fault?> CheckReadModelsAsync(Reading reading)
    {
        const string remedy = "The events are sound: 'indexledger rebuild' mends it.";
        var view = reading.View;
        await using var session = reading.Ledger.Documents.QuerySession();
        var projection = new PublishedDaysProjection();
        int count = 0;
        await foreach (
            var commit in view.Read(new([StreamRange.Under(Streams.AllDays)], Types: projection.EventTypesRead))
                .ByCommit()
        )
        {
            foreach (var expected in projection.Project(commit))
            {
                count++;
                var stored = await session.LoadAsync<PublishedDays>(expected.Id, view.Cancellation);
                if (!JsonComparison.AreEquivalent(expected, stored))
                {
                    return new(
                        commit[0].Position,
                        $"the read model of {expected.IndexId} differs from this event's transaction. {remedy}"
                    );
                }
            }
        }
        long position = view.Position;
        int stray =
            await session.Query<PublishedDays>().CountAsync(row => row.Commit <= position, view.Cancellation) - count;
        return stray > 0 ? new(position, $"the read model holds days that no event published. {remedy}") : null;
    }
}
