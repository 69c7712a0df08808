using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Storage;

/// <summary>
/// A read model in which each row follows from the events of one transaction, and never changes. So a rebuild can
/// replace rows one by one under its readers.
/// </summary>
internal interface ITransactionProjection
{
    Type Document { get; }

    IReadOnlyList<Type> EventTypesRead { get; }

    /// <summary>The id of the row to which an event of this stream and transaction goes.</summary>
    string RowIdOf(string stream, long commit);

    /// <param name="events">All those that it reads of some transactions, in order of position.</param>
    IEnumerable<object> Project(IEnumerable<RecordedEvent> events);
}
