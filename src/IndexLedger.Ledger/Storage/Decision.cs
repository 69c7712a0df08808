using System.ComponentModel;
using IndexLedger.Ledger.Events;
using Marten;

namespace IndexLedger.Ledger.Storage;

/// <summary>What a command decided to record, from one view of the ledger.</summary>
public sealed record Decision<T>(T Result, IReadOnlyList<PendingEvent> Events)
{
    /// <summary>The streams that it relied on. If one has grown since the view, the command decides again.</summary>
    public IReadOnlyList<StreamRange> Watches { get; init; } = [StreamRange.Everything];

    /// <summary>Narrows <see cref="Watches"/> to the events that could have changed the decision.</summary>
    public Func<RecordedEvent, bool> ConflictsWith { get; init; } = _ => true;

    /// <summary>Run in the same transaction.</summary>
    public Action<IDocumentOperations>? ChangeDocuments { get; init; }

    /// <summary>Sent through the outbox, in the same transaction.</summary>
    public IReadOnlyList<object> Messages { get; init; } = [];

    [EditorBrowsable(EditorBrowsableState.Never)]
    public Func<RecordedEvent, bool> IsUpsetBy
    {
        get => ConflictsWith;
        init => ConflictsWith = value;
    }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public Action<IDocumentOperations>? Alongside
    {
        get => ChangeDocuments;
        init => ChangeDocuments = value;
    }
}

/// <param name="Position">The ledger's position once the events were recorded.</param>
public sealed record Recorded<T>(T Result, long Position);
