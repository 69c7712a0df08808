using JasperFx.Events;
using JasperFx.Events.Projections;
using Marten;
using Marten.Events.Projections;

namespace IndexLedger.Ledger.Storage;

/// <summary>Has Marten run a projection, both inline and in a rebuild.</summary>
internal sealed class MartenProjection : ProjectionBase, IProjection
{
    private readonly ITransactionProjection projection;

    public MartenProjection(ITransactionProjection projection)
    {
        this.projection = projection;
        Name = NameOf(projection);
        foreach (var type in projection.EventTypesRead)
            IncludeType(type);
        // A rebuild commits in batches, so in an emptied table readers would miss rows, for good if it were killed.
        Options.TeardownDataOnRebuild = false;
    }

    public static string NameOf(ITransactionProjection projection) => projection.Document.Name;

    public async Task ApplyAsync(
        IDocumentOperations operations,
        IReadOnlyList<IEvent> events,
        CancellationToken cancellation
    )
    {
        // Inline, Marten passes events of every type.
        var batch = events
            .Where(wrapped => projection.EventTypesRead.Contains(wrapped.EventType))
            .Select(MartenEvents.Unwrap)
            .ToList();
        if (batch.Count == 0)
            return;

        // A rebuild's batch can begin or end inside a transaction, and no row may be made from a part of one.
        var rest = await DatabaseSource.ReadRestOfTransactionsAsync(
            operations,
            first: batch[0].Stamp,
            last: batch[^1].Stamp,
            projection.EventTypesRead,
            cancellation
        );
        var transactions = batch.Concat(rest).OrderBy(recorded => recorded.Position);
        operations.StoreObjects(projection.Project(transactions));
    }
}
