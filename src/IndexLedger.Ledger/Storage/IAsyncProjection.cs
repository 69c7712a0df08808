using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Storage;

/// <summary>
/// A read model in plain tables, which Marten's daemon fills after the events are committed. Each row follows from the
/// ledger as one transaction left it, and never changes.
/// </summary>
internal interface IAsyncProjection
{
    string Name { get; }

    IReadOnlyList<Type> EventTypesRead { get; }

    IReadOnlyList<string> Tables { get; }

    /// <summary>SQL that makes its tables and views, and does no harm where they are there.</summary>
    string Definition { get; }

    Task<List<TableRows>> ProjectAsync(TransactionPart part);
}

/// <param name="Events">Those of one transaction that fell in one of the daemon's batches.</param>
/// <param name="Before">The ledger before the transaction.</param>
/// <param name="After">The ledger with the whole transaction.</param>
/// <param name="Now">Shares the process's cache, and so is for what never changes.</param>
internal sealed record TransactionPart(
    IReadOnlyList<RecordedEvent> Events,
    LedgerView Before,
    LedgerView After,
    LedgerView Now
);

/// <param name="Rows">Each has a property for each column. One whose key is there already is passed over.</param>
internal sealed record TableRows(string Table, IReadOnlyList<object> Rows);
