using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Storage;

public sealed record RebuildProjections(Actor Actor);

public sealed record Rebuilt(long Events, long Position);

public static class RebuildProjectionsHandler
{
    /// <summary>In one transaction under the write lock: readers see the old read models or the new, and a kill leaves the old.</summary>
    public static async Task<Rebuilt> Handle(RebuildProjections command, LedgerStore ledger, CancellationToken cancellation)
    {
        command.Actor.MustBe(Role.Operator, "rebuild the projections");
        await using var appender = new Appender(ledger.Documents.LightweightSession(), cancellation);
        await appender.LockAsync();
        var view = await ledger.ViewAsync(KnownAt.Now, cancellation);
        await appender.Session.RunAsync($"delete from {ledger.Documents.Options.Schema.For<PublishedDays>()}", [], cancellation);

        long count = 0;
        List<(Stamp, object)> commit = [];
        await foreach (var recorded in view.Read(new([StreamRange.Under(Streams.AllDays)], Types: PublishedDaysProjection.EventsRead)))
        {
            if (commit is [var (first, _), ..] && first.Commit != recorded.Stamp.Commit) Flush();
            commit.Add((recorded.Stamp, recorded.Data));
            count++;
        }
        Flush();
        // Marten commits only a session that has work queued, and the delete must hold even where no event is left.
        appender.Session.QueueSqlCommand("select 1");
        await appender.Session.SaveChangesAsync(cancellation);
        return new(count, view.Position);

        void Flush()
        {
            appender.Session.Insert(PublishedDaysProjection.Project(commit));
            commit.Clear();
        }
    }
}
