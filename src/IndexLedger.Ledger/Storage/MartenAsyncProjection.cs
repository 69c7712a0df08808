using System.Text.Json;
using IndexLedger.Ledger.Events;
using JasperFx.Events;
using JasperFx.Events.Projections;
using Marten;
using Marten.Events.Projections;

namespace IndexLedger.Ledger.Storage;

/// <summary>Has Marten's daemon run a projection. Marten commits each batch's rows with its progress.</summary>
internal sealed class MartenAsyncProjection : ProjectionBase, IProjection
{
    private readonly IAsyncProjection projection;
    private readonly LedgerStore ledger;

    public MartenAsyncProjection(IAsyncProjection projection, LedgerStore ledger, int batchSize)
    {
        this.projection = projection;
        this.ledger = ledger;
        Name = projection.Name;
        Options.BatchSize = batchSize;
        Options.MaximumHopperSize = 2 * batchSize;
        foreach (var type in projection.EventTypesRead)
            IncludeType(type);
        foreach (string table in projection.Tables)
            Options.DeleteDataInTableOnTeardown(table);
    }

    public async Task ApplyAsync(
        IDocumentOperations operations,
        IReadOnlyList<IEvent> events,
        CancellationToken cancellation
    )
    {
        // Old events would crowd the publisher's out of the ledger's cache.
        var uncached = new DatabaseSource(ledger.Database);
        var now = await ledger.ViewAsync(KnownAt.Now, cancellation);
        foreach (var transaction in events.Select(MartenEvents.Unwrap).GroupBy(recorded => recorded.Stamp.Commit))
        {
            var before = await ledger.ViewAsync(new KnownAt(transaction.Key - 1), cancellation, now);
            var part = new TransactionPart(
                [.. transaction],
                Before: new LedgerView(uncached, before.Position, cancellation),
                After: new LedgerView(uncached, transaction.Key, cancellation),
                now
            );
            foreach (var (table, rows) in await projection.ProjectAsync(part))
            {
                if (rows.Count > 0)
                    operations.QueueSqlCommand(Insert(table), JsonSerializer.Serialize(rows, LedgerJson.Options));
            }
        }
    }

    private static string Insert(string table) =>
        $"insert into {table} select * from json_populate_recordset(null::{table}, ?::json) on conflict do nothing";
}
