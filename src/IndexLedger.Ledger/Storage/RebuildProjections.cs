using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Users;
using Marten;

namespace IndexLedger.Ledger.Storage;

public sealed record RebuildProjections(Actor Actor);

public sealed record Rebuilt(long Events, long Position);

public static class RebuildProjectionsHandler
{
    /// <summary>In one transaction under the write lock: readers see the old read models or the new, and a kill leaves the old.</summary>
    public static async Task<Rebuilt> Handle(
        RebuildProjections command,
        LedgerStore ledger,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Operator, "rebuild the projections");
        await using var appender = new Appender(ledger.Documents.LightweightSession(), cancellation);
        await appender.LockAsync();
        var view = await ledger.ViewAsync(KnownAt.Now, cancellation);
        return new(
            await RebuildAsync(
                appender.Session,
                view.Read(new([StreamRange.Under(Streams.AllDays)], Types: PublishedDaysProjection.EventsRead)),
                cancellation
            ),
            view.Position
        );
    }

    /// <summary>Replaces the read models by those of <paramref name="events"/>, and commits the session.</summary>
    internal static async Task<long> RebuildAsync(
        IDocumentSession session,
        IAsyncEnumerable<RecordedEvent> events,
        CancellationToken cancellation
    )
    {
        await session.RunAsync(
            $"delete from {session.DocumentStore.Options.Schema.For<PublishedDays>()}",
            [],
            cancellation
        );
        long count = 0;
        await foreach (var commit in events.Where(PublishedDaysProjection.Reads).ByCommit())
        {
            session.Insert(PublishedDaysProjection.Project(commit.Select(recorded => (recorded.Stamp, recorded.Data))));
            count += commit.Count;
        }
        // Marten commits only a session that has work queued, and the delete must hold even where no event is left.
        session.QueueSqlCommand("select 1");
        await session.SaveChangesAsync(cancellation);
        return count;
    }
}
